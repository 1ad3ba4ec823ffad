"""latools, from a folder of simulated Qtegra files to a table of means."""

import sys

import latools

FORMAT = {
    "meta_regex": {"0": [["date"], ":([0-9/ :AMP]+);"]},
    "column_id": {
        "delimiter": ",",
        "timecolumn": 0,
        "name_row": 3,
        "pattern": "([0-9]{1,3}[A-z]{1,2})",
    },
    "genfromtext_args": {"delimiter": ",", "skip_header": 5},
    "time_format": "%m/%d/%Y %I:%M:%S %p",
}

run = latools.analyse(
    sys.argv[1], dataformat=FORMAT, srm_identifier="NIST", internal_standard="43Ca"
)
run.despike()
run.autorange()
run.bkg_calc_weightedmean(weight_fwhm=600)
run.bkg_subtract()
run.ratio()
run.calibrate(srms_used=["NIST612"])
run.sample_stats(stats=["mean", "std"], filt=False)
print(run.getstats().shape)
