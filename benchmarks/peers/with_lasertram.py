"""lasertram, from a simulated workbook to concentrations. It is given its windows."""

import sys

import numpy as np
import pandas as pd
from lasertram import LaserCalc, LaserTRAM
from lasertram.helpers.batch import process_spot

sweeps, reports = pd.read_excel(sys.argv[1]).set_index("SampleLabel"), []
for label in sweeps.index.unique():
    spot = LaserTRAM(label)
    process_spot(spot, sweeps.loc[label, :], bkgd=(1, 17), keep=(23, 58), int_std="43Ca")
    reports.append(spot.output_report)
run = LaserCalc("benchmark")
run.get_data(pd.concat(reports).reset_index(drop=True), verbose=False)
run.set_calibration_standard("NIST-612")
run.drift_check()
run.get_calibration_std_ratios()
unknowns = run.data.loc[run.data.index == "unknown", "Spot"]
run.set_int_std_concentrations(unknowns, np.full(len(unknowns), 7.06), np.ones(len(unknowns)))
run.calculate_concentrations()
print(run.unknown_concentrations.shape)
