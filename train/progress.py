"""The clock of a training run with a time budget."""

from __future__ import annotations

import time


def clock_text(seconds: float) -> str:
    whole = max(0, round(seconds))
    return f"{whole // 3600}:{whole // 60 % 60:02}:{whole % 60:02}"


class Progress:
    """Counts wall time toward a budget, starting from what a resumed run has already spent."""

    def __init__(self, budget_seconds: float, spent_seconds: float = 0, report_every: float = 30) -> None:
        self.budget = budget_seconds
        self._began = time.monotonic() - spent_seconds
        self._every = report_every
        self._reported = time.monotonic()

    @property
    def spent(self) -> float:
        return time.monotonic() - self._began

    @property
    def share(self) -> float:
        """0 to 1."""
        return min(1.0, self.spent / self.budget) if self.budget > 0 else 1.0

    def due(self) -> bool:
        """Whether it is time for another line."""
        return time.monotonic() - self._reported >= self._every

    def report(self, **figures: float) -> None:
        """Prints one line: the share done, the time left and the figures."""
        self._reported = time.monotonic()
        text = "  ".join(
            f"{name} {value:{'d' if isinstance(value, int) else '.4g'}}" for name, value in figures.items()
        )
        print(f"{self.share:4.0%}  {clock_text(self.budget - self.spent)} left  {text}", flush=True)
