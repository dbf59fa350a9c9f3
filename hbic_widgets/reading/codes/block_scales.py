"""The scale that each block of ratings shares. Whatever lies off it may be a code for a missing answer.

Each possible end of the scale gets a log-probability, and the likeliest wins. That adds the scale's `plausibility` to a
`Comparison` of the answers. `benchmarks/decisions.py` measures how often the result is right.
"""

from statistics import median

from .blocks import BLOCK, DOWN, HIGHEST, LOWEST, UP, Rating, Scale, blocks_of, parts_of, pooled
from .comparisons import STRONGEST, Answers, Comparison
from .plausibility import plausibility

DECISIVE = 5.0  # log-odds; some of a block's items need this much to be given another scale than the rest


def scales_of(ratings: list[Rating]) -> dict[str, Scale]:
    """The scale of each rating, by its name."""
    answers = Answers(ratings)
    for rating, code in answers.not_asked_codes():
        del rating.counts[code]
    blocks = blocks_of(ratings)
    for block in blocks:
        answers.scales |= dict.fromkeys((rating.name for rating in block), _scale_from_counts(block))
    # The counts alone gave each block a first scale, so that its plainer codes cannot blur the comparisons.
    for side in (DOWN, UP):
        for block in (block for block in blocks if len(block) >= BLOCK):
            answers.scales |= _with_end_weighed(block, side, answers)
    for rating in [rating for block in blocks if len(block) > BLOCK for rating in _unlike_the_rest(block, answers)]:
        answers.scales[rating.name] = _scale_from_counts([rating])
    largest = max(blocks, key=len, default=[])
    for rating in (rating for block in blocks if len(block) < BLOCK < len(largest) for rating in block):
        if _has_a_code_beside(answers.scales[largest[0].name], rating, answers):
            answers.scales[rating.name] = answers.scales[largest[0].name]
    return {name: scale for name, scale in answers.scales.items() if scale.is_possible}


def _scale_from_counts(block: list[Rating]) -> Scale:
    counts = pooled(block)
    candidates = [Scale(low, high) for low in counts for high in counts if low < high]
    return max(candidates, key=lambda scale: plausibility(scale, block, counts))


def _with_end_weighed(block: list[Rating], side: int, answers: Answers) -> dict[str, Scale]:
    """Settle one end of a block's scale. Items whose own evidence is decisive may end elsewhere than the rest."""
    counts, first = pooled(block), answers.scales[block[0].name]
    scales = [first.with_end(side, end) for end in counts if (end - first.end(-side)) * side > 0]
    by_counts = {scale: plausibility(scale, block, counts) for scale in scales}
    scales = [scale for scale in by_counts if by_counts[scale] > max(by_counts.values()) - 2 * STRONGEST]
    if len(scales) <= 1:
        return {}
    reach = max(scale.end(side) * side for scale in scales) * side
    comparisons = {scale: Comparison(answers, block, scale, side, reach) for scale in scales}
    best = max(scales, key=lambda scale: by_counts[scale] + comparisons[scale].evidence(block))

    ends = {rating.name: best.end(side) for rating in block}
    for part in parts_of(block):
        own = {scale: plausibility(scale, part, pooled(part)) + comparisons[scale].evidence(part) for scale in scales}
        end = max(own, key=own.__getitem__).end(side)
        lead = max(own.values()) - own[best]
        # One or two items can show that they use more of the scale than the rest, but not that they use less.
        goes_further = (end - best.end(side)) * side > 0
        if (len(part) >= BLOCK and lead > DECISIVE / 2) or (goes_further and lead > DECISIVE):
            ends |= dict.fromkeys((rating.name for rating in part), end)
    return {name: answers.scales[name].with_end(side, end) for name, end in ends.items()}


def _has_a_code_beside(scale: Scale, rating: Rating, answers: Answers) -> bool:
    """Whether an item has one more value than the others' scale, and the people who give it are not extreme."""
    own = answers.scales[rating.name]
    return scale.high - scale.low > 1 and any(
        own == scale.with_end(side, scale.end(side) + side)
        and own.end(side) not in rating.answers
        and Comparison(answers, [rating], scale, side, own.end(side)).evidence([rating]) > DECISIVE / 2
        for side in (DOWN, UP)
    )


def _unlike_the_rest(block: list[Rating], answers: Answers) -> list[Rating]:
    """The members that may have a longer scale of their own, because they are unlike the block's items."""
    shares = {rating: _share_just_off(rating, answers.scales[rating.name]) for rating in block}
    if not any(shares.values()):
        return []
    usual, unrelated = median(shares.values()), answers.unrelated(block)
    return [rating for rating, share in shares.items() if share > 0.2 + 4 * usual or (share and rating in unrelated)]


def _share_just_off(rating: Rating, scale: Scale) -> float:
    """The share of its cells that lie off the scale, but within the range that a longer scale could have."""
    off = [value for value in rating.counts if LOWEST <= value <= HIGHEST and not scale.holds(value)]
    return sum(rating.counts[value] for value in off) / sum(rating.counts.values())
