"""Commands that make what goes with a paper."""

from pathlib import Path
from typing import Annotated

import typer

from tui.console import printable, progress, reduced, say, show
from tui.flags import FLAGS, Flags, Source, with_flags

OutFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Default: in Reports, beside the data.")
]
Analytes = Annotated[
    list[str] | None, typer.Option(metavar="NAME", help="Repeatable; default all.")
]
_MOST_DIFFERENCES = 40  # about a screenful; the largest come first


@with_flags
def figures(
    flags: Flags,
    path: Source,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: Figures, beside the data.")
    ] = None,
    kind: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KIND",
            help="trace, run, blank, drift, calibration, replicates, transect, profile, histogram,"
            " crossplot, filter, check, monitor, and of ages concordia, tera-wasserburg, ranked"
            " or density; repeatable; default all.",
        ),
    ] = None,
    analysis: Analytes = None,
    analyte: Analytes = None,
    stage: Annotated[str, typer.Option(help="Of the traces.")] = "raw",
    image: Annotated[
        str | None, typer.Option(metavar="FORMAT", help="png (default), svg or pdf.")
    ] = None,
) -> None:
    """Save figures."""
    from engine import write_figures

    work = reduced(path, flags | ({"image": image} if image else {}))
    saved = write_figures(work, out, kind or (), analysis or (), analyte or (), stage, progress)
    say(
        f"Wrote {len(saved)} figures to {saved[0].parent}"
        if saved
        else "This session has no such figures."
    )


@with_flags
def report(flags: Flags, path: Source, out: OutFile = None) -> None:
    """Write a PDF report, and its methods paragraph as text."""
    from engine import write_report

    say(f"Wrote {write_report(reduced(path, flags), out)}")


@with_flags
def workbook(flags: Flags, path: Source, out: OutFile = None) -> None:
    """Write one xlsx or ods workbook of results, limits, quality and settings."""
    from engine import write_workbook

    say(f"Wrote {write_workbook(reduced(path, flags), out)}")


@with_flags
def bundle(
    flags: Flags,
    path: Source,
    out: OutFile = None,
    minimal: Annotated[
        bool, typer.Option("--minimal", help="Only the analytes that are needed.")
    ] = False,
    analyte: Analytes = None,
) -> None:
    """Write one zip of raw data, project and results that anyone can reproduce."""
    from engine import write_bundle

    say(f"Wrote {write_bundle(reduced(path, flags), out, analyte or (() if minimal else None))}")


def reproduce(file: Annotated[Path, typer.Argument(metavar="FILE.zip")]) -> None:
    """Compute a bundle again. Exit 0 only if every number agrees."""
    from engine import reproduce

    reproduction = reproduce(file)
    for remark in reproduction.remarks:
        say(remark)
    for difference in reproduction.differences[:_MOST_DIFFERENCES]:
        print(printable(difference))
    if reproduction.differences:
        print(f"Not reproduced: {len(reproduction.differences)} differences, the largest first.")
        raise typer.Exit(1)
    print(f"Reproduced: all {reproduction.numbers} numbers agree.")


def _compare(
    flags: Flags,
    path: Source,
    other: Annotated[
        Path | None, typer.Argument(metavar="[OTHER]", help="A second project.")
    ] = None,
    method: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Repeatable; default all four.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="A table of every pair.")] = None,
) -> None:
    """Show where methods, or two projects, differ by more than their uncertainty."""
    from engine import edits, views

    first = reduced(path, flags).results
    if other:
        comparisons = [edits.compare(first, reduced(other, flags).results, ("first", "second"))]
    else:
        names = [name for given in method or views.METHODS for name in given.split(",")]
        if method and len(names) > 1:
            first = edits.by_method(first, names[0])
        base = first.options.method
        comparisons = [
            edits.compare(first, edits.by_method(first, n), (base, n))
            for n in names
            if n != base or len(names) == 1
        ]
    for comparison in comparisons:
        print("\n{1} against {0}: ".format(*comparison.names) + comparison.verdict + "\n")
        show(views.analytes_listing(comparison))
        print()
        show(views.differences_listing(comparison), most=10)
    if out:
        say(f"Wrote {edits.write_comparisons(comparisons, out)}")


compare = with_flags(_compare, {name: flag for name, flag in FLAGS.items() if name != "method"})
