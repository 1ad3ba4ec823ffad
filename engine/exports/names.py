"""File names from users' text."""

import re
from collections.abc import Iterable

_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_LONGEST = 80  # bytes; a path holds two such names, and Windows allows it 260 characters


def file_label(label: str) -> str:
    """An ablation's label as it stands in a file name.

    >>> file_label("shell #2")
    'shell_2'
    """
    return label.replace(" #", "_")


def safe_names(names: Iterable[str]) -> list[str]:
    """File names that are legal on every system, stay in their folder and differ in any case.

    >>> safe_names(["../x", "a:b", "A_b", "nul"])
    ['___x', 'a_b', 'A_b~2', '_nul']
    """
    taken, safe = set(), []
    for name in names:
        base = (
            re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name)
            .encode(errors="replace")[:_LONGEST]
            .decode(errors="ignore")
        )
        base = re.sub(r"^[. ]+|[. ]+$", lambda dots: "_" * len(dots[0]), base) or "_"
        base = candidate = "_" + base if _RESERVED.match(base) else base
        number = 1
        while candidate.casefold() in taken:
            number += 1
            candidate = f"{base}~{number}"
        taken.add(candidate.casefold())
        safe.append(candidate)
    return safe
