"""How near each penalty comes to the exact evidence."""

from ...core.choosing.evidence import Evidence
from ..axes import even_axis, names_axis, round_up
from ..marks import Boxes, Labels, Mark, Panel, Plot, Readout, Rules


def evidence_panel(evidence: Evidence) -> Panel:
    """How far each approximation is from the exact evidence."""
    errors = evidence.by_variable - evidence.exact, evidence.by_row - evidence.exact
    reach = round_up(max(8.0, 1.3 * max(map(abs, errors))))
    names, formulas = ("HBIC", "BIC"), ("½ Σ log Nᵢ", "(d/2) log N")
    signed = [f"{error:+z.2f}".replace("-", "−") for error in errors]
    marks: list[Mark] = [
        Rules("exact", 0, 0, -0.5, 1.5, width=0.1),
        Labels("exact's name", 0, -0.5, ["no error"], rise=1.1, bold=True),
    ]
    for row, role in enumerate(names):
        end = max(errors[row], 0) + reach / 40
        marks.append(Boxes(f"error {role}", 0, errors[row], row - 0.3, row + 0.3, role=role))
        marks.append(Labels(f"value {role}", end, row, [signed[row]], anchor="start", bold=True, role=role))
        formula = [f"penalty {formulas[row]}"]
        marks.append(Labels(f"formula {role}", -reach / 40, row - 0.3, formula, anchor="end", rise=0.7, role=role))
    texts = [f"{name}\nerror {error}" for name, error in zip(names, signed, strict=True)]
    plot = Plot(
        even_axis(-reach, reach / 2, "criterion's value − exact log evidence", 6),
        names_axis(names, downward=True),
        marks,
        Readout("approximation", (0, 1), texts, along="y"),
        headroom=1.8,
    )
    alt = f"With each variable's own count the error is {signed[0]}; with N for all, it is {signed[1]}."
    return Panel(
        "How far is each criterion from the exact answer?",
        alt,
        [plot],
        caption="A bar to the left means that the criterion's penalty is too large.",
    )
