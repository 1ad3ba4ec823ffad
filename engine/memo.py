"""Remember each piece of work with what it rested on, so that a change redoes only its own."""

from collections.abc import Callable, Hashable
from typing import Any, ParamSpec, TypeVar

Inputs = ParamSpec("Inputs")
Output = TypeVar("Output")


class Memo:
    """One slot per function and owner, so it never outgrows the session."""

    def __init__(self) -> None:
        self._slots: dict[Hashable, tuple[Any, Any]] = {}

    def __call__(
        self,
        owner: Hashable,
        function: Callable[Inputs, Output],
        /,
        *inputs: Inputs.args,
        **named: Inputs.kwargs,
    ) -> Output:
        """`function(*inputs)`, unless this owner's last call had equal inputs."""
        slot = self._slots.get((function, owner))
        if slot is None or slot[0] != (inputs, named):
            slot = self._slots[function, owner] = (inputs, named), function(*inputs, **named)
        output: Output = slot[1]
        return output
