"""What an experiment yields, and its form as text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from rimini import Array


@dataclass(frozen=True)
class Claim:
    says: str
    measured: str
    holds: bool
    required: bool = True
    """False where the verdict is "no", or depends on the size or on the machine's speed."""


@dataclass(frozen=True)
class Run:
    """A method up to a target. The counts and the time are those at the target, or at the end if it is not reached."""

    label: str
    errors: Array
    gradients_so_far: Array
    reached: bool
    iterations: int
    gradients: int
    other_costs: int
    seconds: float

    def count(self) -> str:
        return f"{self.gradients:,}" if self.reached else f"over {self.gradients:,}"

    def time(self) -> str:
        return f"{self.seconds:.3g} s" if self.seconds >= 1 else f"{1e3 * self.seconds:.3g} ms"


@dataclass(frozen=True)
class Panel:
    x_label: str
    y_label: str
    curves: dict[str, tuple[Array, Array]]
    log_x: bool = False
    title: str = ""


@dataclass(frozen=True)
class Findings:
    claims: list[Claim]
    panels: list[Panel]
    runs: dict[str, Run] = field(default_factory=dict)


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def markdown(findings: Findings) -> str:
    runs = [
        [f"`{run.label}`", f"{run.iterations:,}", run.count(), f"{run.other_costs:,}", run.time()]
        for run in findings.runs.values()
    ]
    claims = [[claim.says, claim.measured, "yes" if claim.holds else "**no**"] for claim in findings.claims]
    tables = [_table(["Method", "Steps", "Gradients", "Other costs", "Time"], runs)] if runs else []
    return "\n".join([*tables, _table(["Claim", "Measured", "Holds"], claims)])
