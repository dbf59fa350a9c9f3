"""Answers in German, French, Spanish, Portuguese and Italian, in lower case and without accents.

Each step is the lowest and the highest rank that its answers can have, as in `vocabulary.py`, and then the answers.
"""

from itertools import product
from typing import TypeAlias

Step: TypeAlias = tuple[float, float, str]


def _filled(frames: str, *steps: Step) -> list[Step]:
    """Each step's words in each of the frames, such as "stimme {} zu"."""
    return [
        (
            low,
            high,
            "|".join(
                " ".join(frame.format(word).split()) for frame, word in product(frames.split("|"), words.split("|"))
            ),
        )
        for low, high, words in steps
    ]


def _two_poles(agree: str, disagree: str, *degrees: Step) -> list[Step]:
    mirrored = [(-high, -low, words) for low, high, words in degrees]
    return [*_filled(agree, *degrees), *_filled(disagree, *mirrored)]


AGREEMENT: dict[str, list[Step]] = {
    "German agreement": [
        (0, 0, "neutral|weder noch|teils teils|teils|unentschieden"),
        (0, 0, "stimme weder zu noch nicht zu|stimme weder zu noch lehne ab"),
        *_filled(
            "stimme {} zu|ich stimme {} zu|trifft {} zu|{} zutreffend|stimmt {}",
            (-6, -6, "uberhaupt nicht|gar nicht|ganz und gar nicht|absolut nicht"),
            (-4, -4, "nicht"),
            (-3, -3, "uberwiegend nicht|weitgehend nicht|kaum"),
            (-3, -2, "wenig"),
            (-2, -2, "eher nicht|weniger"),
            (-1, 1, "teilweise|teils teils|etwas"),
            (2, 2, "eher"),
            (3, 4, "uberwiegend|weitgehend|ziemlich"),
            (4, 4, ""),
            (5, 5, "stark|sehr"),
            (6, 6, "voll|voll und ganz|vollig|vollkommen|vollstandig|absolut|genau|ganz"),
        ),
        *_filled(
            "lehne {} ab|ich lehne {} ab",
            (-6, -6, "voll|voll und ganz|vollig|vollstandig"),
            (-5, -5, "stark"),
            (-4, -4, ""),
            (-2, -2, "eher"),
        ),
        *_filled("{} unzutreffend", (-6, -6, "vollig"), (-5, -5, "sehr"), (-4, -4, ""), (-2, -2, "eher")),
        *_two_poles("{} zustimmung", "{} ablehnung", (4, 4, ""), (5, 5, "starke"), (6, 6, "volle")),
    ],
    "French agreement": [
        (0, 0, "neutre|indecis|moyennement d'accord|ni d'accord ni pas d'accord"),
        (0, 0, "ni d'accord ni en desaccord|ni en accord ni en desaccord"),
        (
            0,
            0,
            "ni en desaccord ni d'accord|ni en desaccord ni en accord|ni pas d'accord ni d'accord|ni l'un ni l'autre",
        ),
        (-6, -6, "pas du tout d'accord|pas d'accord du tout"),
        (-3, -2, "pas vraiment d'accord|pas tellement d'accord|peu d'accord"),
        *_two_poles(
            "{} d'accord|{} en accord",
            "{} pas d'accord|{} en desaccord",
            (1, 1, "un peu|legerement"),
            (2, 2, "plutot"),
            (2, 3, "assez|moderement"),
            (4, 4, ""),
            (5, 5, "fortement|tres"),
            (6, 6, "tout a fait|totalement|completement|entierement"),
        ),
    ],
    "Spanish agreement": [
        (0, 0, "neutral|neutro|indiferente|indeciso|ni de acuerdo ni en desacuerdo|ni en desacuerdo ni de acuerdo"),
        (-6, -6, "nada de acuerdo"),
        (-3, -2, "poco de acuerdo"),
        *_two_poles(
            "{} de acuerdo",
            "{} en desacuerdo|{} desacuerdo",
            (1, 1, "un poco|ligeramente"),
            (2, 2, "algo|parcialmente|mas bien"),
            (2, 3, "moderadamente"),
            (3, 4, "bastante"),
            (4, 4, ""),
            (5, 5, "muy|fuertemente"),
            (6, 6, "totalmente|completamente"),
        ),
    ],
    "Portuguese agreement": [
        (0, 0, "neutro|indiferente|indeciso|nao concordo nem discordo|nem concordo nem discordo"),
        (0, 0, "nao discordo nem concordo|nem discordo nem concordo"),
        *_two_poles(
            "concordo {}",
            "discordo {}",
            (1, 1, "um pouco|pouco|ligeiramente|levemente"),
            (2, 2, "parcialmente|em parte"),
            (2, 3, "moderadamente"),
            (3, 4, "bastante"),
            (4, 4, ""),
            (5, 5, "fortemente|muito"),
            (6, 6, "totalmente|completamente|plenamente"),
        ),
    ],
    "Italian agreement": [
        (
            0,
            0,
            "neutrale|neutro|indifferente|incerto|indeciso|ne d'accordo ne in disaccordo|ne in disaccordo ne d'accordo",
        ),
        (0, 0, "ne in accordo ne in disaccordo"),
        (-6, -6, "per niente d'accordo|per nulla d'accordo"),
        (-3, -2, "poco d'accordo"),
        *_two_poles(
            "{} d'accordo|{} in accordo",
            "{} in disaccordo|{} disaccordo|{} contrario",
            (1, 1, "un po'|leggermente"),
            (2, 2, "parzialmente|in parte"),
            (2, 3, "abbastanza|piuttosto|moderatamente"),
            (4, 4, ""),
            (5, 5, "molto|fortemente"),
            (6, 6, "completamente|totalmente|del tutto|pienamente|assolutamente"),
        ),
    ],
}


def _frequencies(*steps: str) -> list[Step]:
    """Never, almost never, rarely, sometimes, fairly often, often, usually, very often, almost always, always."""
    ranks = [(0, 0), (1, 1), (2, 2), (3, 3), (5, 5), (5, 6), (6, 7), (7, 7), (8, 8), (9, 9)]
    return [(low, high, words) for (low, high), words in zip(ranks, steps, strict=True)]


FREQUENCY: dict[str, list[Step]] = {
    "German frequency": _frequencies(
        *("nie|niemals", "fast nie|sehr selten", "selten", "manchmal|gelegentlich|ab und zu|hin und wieder"),
        *("ziemlich oft", "oft|haufig", "meistens|meist", "sehr oft|sehr haufig", "fast immer", "immer|standig"),
    ),
    "French frequency": _frequencies(
        *(
            "jamais",
            "presque jamais|tres rarement",
            "rarement",
            "parfois|quelquefois|de temps en temps|occasionnellement",
        ),
        *("assez souvent", "souvent|frequemment", "la plupart du temps", "tres souvent", "presque toujours"),
        "toujours|tout le temps",
    ),
    "Spanish frequency": _frequencies(
        *("nunca", "casi nunca|muy rara vez|muy pocas veces", "rara vez|raramente|raras veces|pocas veces"),
        *("a veces|algunas veces|alguna vez|ocasionalmente|de vez en cuando", "bastantes veces"),
        *("a menudo|frecuentemente|con frecuencia|muchas veces", "la mayoria de las veces"),
        *("muy a menudo|muy frecuentemente|con mucha frecuencia", "casi siempre", "siempre"),
    ),
    "Portuguese frequency": _frequencies(
        *("nunca", "quase nunca|muito raramente", "raramente|poucas vezes"),
        *("as vezes|algumas vezes|por vezes|ocasionalmente|de vez em quando", "bastantes vezes"),
        *("frequentemente|muitas vezes|com frequencia", "na maioria das vezes"),
        *("muito frequentemente|com muita frequencia", "quase sempre", "sempre"),
    ),
    "Italian frequency": _frequencies(
        *(
            "mai",
            "quasi mai|molto raramente",
            "raramente|di rado",
            "a volte|qualche volta|alcune volte|talvolta|ogni tanto",
        ),
        *("abbastanza spesso", "spesso|frequentemente", "di solito", "molto spesso", "quasi sempre", "sempre"),
    ),
}

AMOUNT = {
    "Spanish amount": ("nada", "muy poco", "poco", "algo", "bastante", "mucho", "muchisimo"),
    "Italian amount": ("per niente|per nulla", "pochissimo", "poco", "abbastanza", "molto", "moltissimo"),
}

# These two are parts of regular expressions.
NO_ANSWER = (
    "weiss (ich )?nicht|keine (angabe|antwort)|ne sai[st] pas|ne se prononce pas|sans reponse|nsp"
    "|no sabe|no (lo )?se$|no contesta|ns/nc|nao (sabe|sei|responde|respondeu)|non (so|sa|risponde)"
)
DENIAL = "(uberhaupt|gar) nicht|pas du tout|en absoluto|^nada|per (niente|nulla)"
