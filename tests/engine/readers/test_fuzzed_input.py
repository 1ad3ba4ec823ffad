"""Damaged tables and odd texts give a sound result or our own error; past a limit, the error."""

import math
import random
import re
from contextlib import suppress

import pytest
from formats import FORMATS

from engine import AblatioError
from engine.ablations.grouping import sample_in
from engine.ages.plan import columns_of
from engine.project import store
from engine.project.options import Reading
from engine.project.profiles import blank_project
from engine.project.settings import with_fields
from engine.project.zones import zones_from, zones_text
from engine.readers import batch_log, laser_log, read_recording, reference_ratios, specimens
from engine.readers.reference_tables import read_references
from engine.readers.table import table_from

ROUNDS = 400
SPLINTERS = [*',;\t\n"-/.0é²٣', "", "nan", "inf", "1e999", "1e308", "1e-320", "9" * 5000, "On", "x"]
LOG = "Timestamp,Sequence Number,Comment,X,Y,Laser State,Spot Size,Scan Velocity\n" + "".join(
    f"2025-01-20 10:00:{5 * n:02}.0,{'' if n else 1},grain,0,{10 * n},On,10,50\n"
    f"2025-01-20 10:00:{5 * n + 4:02}.0,,,200,{10 * n},Off,10,50\n"
    for n in range(4)
)
BATCH = "Acq. Date-Time,Sample Name,File Name\n1/2/2024,fish,C:\\a.b\\001SMPL.d\n"
RATIOS = (
    "material,ratio,value,uncertainty,unit\nM,Sr/Ca,8.8,0.1,mmol/mol\nM,Pb207/Pb206,0.9,0.01,\n"
)
SPECIMENS = "sample,river,length\nfish,Rhône,12\neel,Aare,30\n"


def table(text):
    return table_from(text.encode(), "file", Reading())


def damaged(text, chance):
    """Cells, parts of cells and separators are replaced, joined to something, or repeated."""
    pieces = re.split(r"([,\t\n/ ]|(?<=[A-Za-z])(?=\d))", text)
    for _ in range(chance.randint(1, 3)):
        at, new = chance.randrange(len(pieces)), chance.choice(SPLINTERS)
        pieces[at] = chance.choice([new, new, pieces[at] + new, chance.choice(pieces)])
    return "".join(pieces)


def survives_saving(**fields):
    project = with_fields(blank_project(), fields)
    return store.decode(store.encode(project), "file") == project


def sound_log(table):
    log = laser_log.read_log(table)
    run = {"trace": "", "file": "", "log": log.ablations, "rasters": log.rasters}
    speeds = [shot.speed for shot in log.ablations if shot.speed is not None]
    return survives_saving(long_run=run) and all(0 < speed < math.inf for speed in speeds)


def sound_ratios(table):
    materials = read_references(table)
    values = [ratio.value for material in materials for ratio in material.ratios]
    return survives_saving(references=materials) and all(0 < v < math.inf for v in values)


def sound_asc(table):
    [analysis] = read_recording(table).analyses
    return analysis.intensity.shape == (len(analysis.time), len(analysis.analytes))


def sound_batch(table):
    return not batch_log.recognises(table) or len(batch_log.read_batch_log(table)) < len(table.rows)


def sound_specimens(table):
    return survives_saving(specimens=specimens.read_specimens(table, ["fish"])[0])


@pytest.mark.parametrize(
    ("text", "is_sound"),
    [
        (LOG, sound_log),
        (RATIOS, sound_ratios),
        (FORMATS["element asc"][0], sound_asc),
        (BATCH, sound_batch),
        (SPECIMENS, sound_specimens),
    ],
    ids=["log", "ratios", "asc", "batch", "specimens"],
)
def test_damaged_tables(text, is_sound):
    assert is_sound(table(text))
    chance = random.Random(0)
    for _ in range(ROUNDS):
        with suppress(AblatioError):
            assert is_sound(table(broken := damaged(text, chance))), broken


def texts(*words):
    chance = random.Random(0)
    for _ in range(10 * ROUNDS):
        yield "".join(chance.choices([*words * 6, *SPLINTERS], k=chance.randint(1, 6)))


def test_zones_read_back_as_they_are_written():
    taken = 0
    for text in texts("core=", "rim=", ":", "0:", "-3", "20", "um", "s", "%", "none", "; "):
        try:
            zones = zones_from(text)
        except AblatioError:
            continue
        assert zones_from(zones_text(zones)) == zones, text
        taken += len(zones)
    assert taken > 10


def test_a_pattern_of_replicates_gives_a_part_of_the_name():
    for text in texts("*", "#", "?", "_", "[", "(", "\\", "fish"):
        with suppress(AblatioError):
            assert sample_in("fish_12", text) in "fish_12"


def test_a_ratio_is_of_two_columns():
    for text in texts("Pb", "Pb207/", "206", "Pb206", "U238", "/", "->", " "):
        with suppress(AblatioError):
            assert len({*columns_of(text, ("Pb206", "Pb207", "U238"))} & {0, 1, 2}) == 2


@pytest.mark.parametrize(
    ("module", "read", "text"),
    [
        (laser_log, laser_log.read_log, LOG),
        (batch_log, batch_log.read_batch_log, BATCH),
        (reference_ratios, read_references, RATIOS),
        (specimens, specimens.read_specimens, SPECIMENS),
    ],
    ids=["log", "batch", "ratios", "specimens"],
)
def test_a_table_past_its_limit_is_refused(module, read, text):
    last_row = text.splitlines(keepends=True)[-1]
    with pytest.raises(AblatioError, match=f"{module.MOST_ROWS:,}"):
        read(table(text + last_row * module.MOST_ROWS))


@pytest.mark.parametrize(
    "zones", [[f"z{n}=0:1s" for n in range(201)], "a=;" * 10_000], ids=["many", "long"]
)
def test_zones_past_their_limit_are_refused(zones):
    with pytest.raises(AblatioError, match="over the limit"):
        zones_from(zones)
