"""Slips that any exercise invites, recognised from an attempt's answers alone."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ...common.arrays import Array
from .cases import Case

WRONG_LOGARITHM = "The formula uses natural logs, which np.log computes."
_MULTIPLES = {
    2.0: "Your answer is twice the right one. Check whether you forgot to divide by 2.",
    0.5: "Your answer is half the right one. Check whether you divided by 2 where the formula does not.",
    -1.0: "Your answer has the right size but the wrong sign.",
    -2.0: (
        "Your answer is −2 times the right one. R prints criteria in that way, but these lessons do not multiply by −2."
    ),
    0.01: "Your answer is a hundredth of the right one. Multiply it by 100 to get a percentage.",
    100.0: "Your answer is 100 times the right one. Something that was already in percent was multiplied by 100.",
    1 / np.log(10): f"You used logs to base 10. {WRONG_LOGARITHM}",
    1 / np.log(2): f"You used logs to base 2. {WRONG_LOGARITHM}",
}


def same(answers: Sequence[Any], expected: Sequence[Any]) -> bool:
    """Whether the answers have the expected shapes and, up to rounding, the expected values."""
    try:
        return all(
            np.shape(one) == np.shape(other) and np.allclose(np.asarray(one, dtype=float), other, equal_nan=True)
            for one, other in zip(answers, expected, strict=True)
        )
    except (TypeError, ValueError):
        return False


def plain_slips(answers: Sequence[Any], right: Sequence[Any]) -> Iterator[str]:
    """Describe each common slip, such as a wrong sign, that would account for the whole of the error."""
    if same(answers, [np.asarray(value).astype(int) for value in right]):
        yield "Your answer has lost its decimal places. Divide with / in place of //, and do not use int()."
    for digits in range(5):
        if same(answers, [np.round(value, digits) for value in right]):
            yield "Your answer is right but rounded. Return it without rounding, because later steps use it."
    for factor, diagnosis in _MULTIPLES.items():
        if same(answers, [factor * np.asarray(value) for value in right]):
            yield diagnosis


def symptoms(
    answers: Sequence[Any], right: Sequence[Any], solution: Callable[..., Any], cases: Sequence[Case]
) -> Iterator[str]:
    """What can be said of a wrong answer that has no known cause."""
    try:
        yours, true = ([np.asarray(value, dtype=float) for value in each] for each in (answers, right))
    except (TypeError, ValueError):
        yield _not_numbers(answers[0])
        return
    yield from (_wrong_shape(one, other) for one, other in zip(yours, true, strict=True) if one.shape != other.shape)
    pairs = [(one, other) for one, other in zip(yours, true, strict=True) if one.shape == other.shape]
    if any((np.isnan(one) & ~np.isnan(other)).any() for one, other in pairs):
        holed = any(np.isnan(argument).any() for argument in cases[0])
        yield (
            (
                "A NaN has spread into your answer, because any sum or product that includes NaN is NaN. "
                "Leave out the missing values before you compute."
            )
            if holed
            else "Your answer is NaN. Check whether you take the log or the square root of a negative number."
        )
    if any(np.isinf(one).any() for one, _ in pairs):
        yield "Your answer is infinite. Check whether you take the log of zero, or divide by zero."
    for place, name in enumerate(inspect.signature(solution).parameters):
        size = name if np.ndim(cases[0][place]) == 0 else f"len({name})"
        sizes = [case[place] if size == name else len(case[place]) for case in cases]
        for power, slip, act in ((1, "multiplied", "multiply"), (-1, "divided", "divide")):
            if same(yours, [value * float(each) ** power for value, each in zip(true, sizes, strict=True)]):
                yield f"Your answer is the right one {slip} by {size}. Check where you {act} by {size}."
        for step in (1, -1) if isinstance(cases[0][place], int) else ():
            if same(yours, [solution(*case[:place], case[place] + step, *case[place + 1 :]) for case in cases]):
                yield f"You are off by one. Your answer would be right for {name} {'+' if step > 0 else '−'} 1."
    yield from _patterns(pairs)


def _patterns(pairs: Sequence[tuple[Array, Array]]) -> Iterator[str]:
    """Describe any regular way in which the learner's numbers differ from the right ones."""
    yours, true = (np.concatenate([each.ravel() for each in side]) for side in zip(*pairs, strict=True))
    if same([np.isnan(yours)], [np.zeros(len(true))]) and np.isnan(true).any():
        yield "Your answer has no NaN in it, so no cell was marked as missing."
    if np.ptp(yours) == 0:
        yield f"Your function returns {yours[0]:g} for every input. It should compute its answer from the inputs."
    if np.ptp(yours - true) < 1e-6:
        gap = yours[0] - true[0]
        yield f"Your answer is always {abs(gap):.3g} too {'large' if gap > 0 else 'small'}. Check the added terms."
    ratios = yours[true != 0] / true[true != 0]
    if np.abs(ratios - 1).max() < 0.002:
        yield "Your answer is very close. You probably rounded a number, or typed one in with only a few digits."
    if np.ptp(ratios) < 1e-6:
        yield f"Your answer is always {ratios[0]:.3g} times the right one. Check what you multiply or divide by."
    if all(one.ndim == 1 and np.allclose(np.sort(one), np.sort(other)) for one, other in pairs):
        yield "You have the right numbers in the wrong order. Keep the order of the columns."
    if all(one.ndim == 2 and len(one) == len(one.T) for one, _ in pairs):
        errors = [np.abs(one - other) > 1e-6 for one, other in pairs]
        if not any((error & ~np.eye(len(error), dtype=bool)).any() for error in errors):
            yield "Only the diagonal is wrong. Those are the entries that pair a variable with itself."
        if not any(error.diagonal().any() for error in errors):
            yield "The diagonal is right, but the entries that pair two different variables are wrong."


def _not_numbers(answer: Any) -> str:
    if callable(answer):
        return "You returned a function and not its result. Add brackets to call it, as in .sum()."
    return f"Your function returns a value of type {type(answer).__name__}. It should return one number or one array."


def _wrong_shape(yours: Array, right: Array) -> str:
    """Say what shape was expected, and the likely cause of the difference."""

    def described(array: Array) -> str:
        size = " × ".join(map(str, array.shape))
        return "one number" if not size else f"a vector of length {size}" if array.ndim == 1 else f"a {size} array"

    if yours.size == right.size:
        remedy = "It has the right number of entries, so try changing its shape with .T or .ravel()."
    elif yours.ndim > right.ndim:
        remedy = "You may have left out a sum or a mean, or used * where a matrix product needs @."
    elif yours.ndim < right.ndim:
        remedy = "You may have added up entries that should stay separate. Check axis= and your indexing."
    else:
        remedy = (
            "Keep only the entries that the exercise asks for. "
            "Also check the axis, since axis=0 gives one result for each column."
        )
    return f"Your answer is {described(yours)}, but it should be {described(right)}. {remedy}"
