"""The same four sweeps of Al27 and Ca43, as each instrument would write them."""

SWEEPS = [(0.5, 100.0, 2500.25), (1.0, 0.0, 2600.5), (1.5, 12345.5, 98765.75), (2.0, 240.0, 2700.0)]
WHEN = "2024-03-14T15:09:26"


def _lines(pattern):
    return "".join(
        pattern.format(*sweep, n=n, ms=sweep[0] * 1000) + "\n" for n, sweep in enumerate(SWEEPS)
    )


def _many():
    rows = [["", "", "", "", "Sample 1"], ["", "", "", "", "<Identifier>"]]
    for column, isotope in ((1, "27Al"), (2, "43Ca")):
        for channel, which in (("Time", 0), ("Analog", 0), ("Counter", column)):
            rows += [
                ["MainRuns", str(n), isotope, channel, str(s[which])] for n, s in enumerate(SWEEPS)
            ]
    return rows


PLAIN = _lines("{},{},{}")
# Each format's text, its name, and whether it holds a date.
FORMATS = {
    "agilent": (
        (
            "D:\\x.b\\shell 1.d\nIntensity Vs Time,CPS\n"
            "Acquired      : 14/03/2024 3:09:26 PM using Batch x.b\n"
            f"Time [Sec],Al27 -> 27,Ca43 -> 43\n{PLAIN}\n\n    Printed:14/03/2024 3:11:00 PM\n"
        ),
        "Agilent CSV",
        True,
    ),
    "qtegra": (
        "shell 1:03/14/2024 03:09:26 PM;\nSoftware:Name=Qtegra;Version=2;\n\nTime,27Al,43Ca,\n"
        ",dwell time=0.01;xcal factor=2,dwell time=0.05;xcal factor=3\n" + _lines("{},{},{},"),
        "Thermo Qtegra",
        True,
    ),
    "qtegra columns": (
        "".join(",".join(r) + ",\n" for r in _many()),
        "Thermo Qtegra, many samples",
        False,
    ),
    "qtegra rows": (
        "".join(",".join(row) + "\n" for row in zip(*_many(), strict=True)),
        "Thermo Qtegra, many samples",
        False,
    ),
    "fin2": (
        (
            "Finnigan MAT ELEMENT Raw Data\nThursday, March 14, 2024"
            " 15:09:26\n"
            f"x.FIN\n4\n0\n2,2\nCPS\nTime,27Al,43Ca\n{PLAIN}"
        ),
        "Thermo FIN2",
        True,
    ),
    "element trace": (
        "Trace for Mass:\tAl27(LR)\tCa43(MR)\nResolution:\tLow\tMedium\n\t\t\n"
        "Time\tIntensity\tIntensity\n[sec]\t[cps]\t[cps]\n\n"
        + _lines("{}\t{}\t{}\t").replace(".0\t", ".\t"),
        "Thermo Element trace",
        False,
    ),
    "element report": (
        "Analysis Date :\t\tThu, 14-Mar-2024 15:09:26\n"
        "Evaluation Date :\t\tFri, 15-Mar-2024 09:00:00\n"
        "IS before BS :\tAl27(LR)\tYes\t\tCa43(LR)\t\t\n"
        "\tRatio\tError\tIntensity\tRatio\tError\tIntensity\n"
        "Average\t\t-\t3171.4\t\t-\t26641.6\nTime [sec]\n"
        + _lines("{}\t\t-\t{}\t\t-\t{}")
        + "\nFlags: S=Skipped\n",
        "Thermo Element report",
        True,
    ),
    "element asc": (
        "\t\t\t\n\tAl27(LR)\tCa43(LR)\t\n\t\t\t\n"
        "\tIntensity AVG\tIntensity AVG\t\n\t[cps]\t[cps]\t\n"
        "Average\t3171.4\t26641.6\t\nRSD [%]\t192.8\t180.5\t\n\t\t\t\nTime [sec]\t\t\t\n\t\t\t\n"
        + _lines("{}\t{}\t{}\t")
        + "\t\t\t\nFlags:   S=Amplifier Skipped\t\t\t\n",
        "Thermo Element .asc",
        False,
    ),
    "perkinelmer": (
        "Intensity Vs Time, Counts Per Second\nTime in Seconds ,Al27,Ca43\n" + _lines("{},{},{}\n"),
        "PerkinElmer",
        False,
    ),
    "attom": (
        'Date: "15:09:26 14/03/2024"\n\nCycle,Timestamp,Al(27),Mode,Ca(43),Mode\n'
        + _lines("{n},{},{},1,{},1").replace(",0.0,", ",00.00E00,"),
        "Nu AttoM",
        True,
    ),
    "lasertram": (
        "timestamp,SampleLabel,Time,27Al,43Ca\n" + _lines("2024-03-14 15:09:26,shell,{ms},{1},{2}"),
        "LaserTRAM table",
        True,
    ),
    "elementr": (f"Temps,Al27,Ca43\n{PLAIN}", "Time and analytes", False),
}
