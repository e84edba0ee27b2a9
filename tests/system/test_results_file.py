"""The results file as users meet it: through show, merge and h5py."""

import math
import re
import shutil

import h5py
import numpy as np
import pytest
from conftest import COUNTS, ROOT, TEXT_COLUMNS, Stbcsim

CAMPAIGN = """
modulation = "qpsk";
snr_db = [4, 60];
stop = { max_frames = 2000; };
curves = (
    { code = "liu"; label = "=1+1, \\"a/b\\" 100% é"; },
    { code = "alamouti"; label = "."; estimator = "rare-event"; },
    { code = "golden"; label = "golden"; channel = { model = "rician"; k_factor_db = 6; }; }
);
"""
LABEL = '=1+1, "a/b" 100% é'


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """CAMPAIGN with the seeds 1, 2 and 3, and with seed 1 for longer."""
    program = Stbcsim(tmp_path_factory.mktemp("made"))
    for seed in (1, 2, 3):
        program.simulate(CAMPAIGN, "--seed", seed, output=f"{seed}.h5")
    program.simulate(CAMPAIGN.replace("2000", "3000"), output="1-longer.h5")
    return program.folder


@pytest.fixture(autouse=True)
def copies(made, tmp_path):
    shutil.copytree(made, tmp_path, dirs_exist_ok=True)


def summed(stbcsim, *paths):
    tables = [stbcsim.counts(path) for path in paths]
    return {key: tuple(np.sum([table[key] for table in tables], axis=0)) for key in tables[0]}


def test_the_csv_has_the_documented_columns(stbcsim):
    header = stbcsim("show", "1.h5", "--csv").stdout.splitlines()[0]
    assert header.startswith(
        "label,code,modulation,rx_antennas,decoder,estimator,snr_db,ebn0_db,frames,frame_errors,"
        "symbol_errors,bit_errors,ber,ber_low,ber_high,fer,fer_low,fer_high,ser,nodes_per_frame,"
        "cpu_seconds,status,"
    )
    page = (ROOT / "docs" / "results-format.md").read_text()
    table = page.split("| Column |")[1].split("\n\n")[0]
    first_cells = "".join(line.split("|")[1] for line in table.splitlines()[2:])
    assert re.findall(r"`(\w+)`", first_cells) == header.split(",")


def test_a_row_means_what_its_columns_say(stbcsim):
    noisy, clean, sampled, _, rician, _ = stbcsim.rows("1.h5")
    assert noisy["label"] == "'" + LABEL
    assert noisy["ber"] == noisy["bit_errors"] / (2000 * 16)
    assert noisy["ber_low"] < noisy["ber"] < noisy["ber_high"]
    assert noisy["ebn0_db"] == pytest.approx(4 - 10 * math.log10(4))
    assert len(noisy["failed_frames"].split()) == 8
    assert (noisy["estimator"], noisy["status"]) == ("monte-carlo", "max_frames")
    assert math.isnan(noisy["union_ber"])
    assert clean["ber"] == clean["ber_low"] == 0 < clean["ber_high"]
    assert sampled["estimator"] == "rare-event"
    assert 0 < sampled["ber"] <= sampled["union_ber"]
    assert rician["channel"] == "rician k_factor_db=6"


def test_the_table_marks_limits_and_sampled_points(stbcsim):
    lines = stbcsim("show", "1.h5").stdout.splitlines()
    assert lines[0] == LABEL
    noisy, clean, sampled, *_ = (line for line in lines if re.match(r" +\d+\.00 ", line))
    assert re.match(r" +4\.00 +-2\.02 +2000 .* \[\S+, \S+\] .* counted +max_frames$", noisy)
    assert "< " in clean and "0.000e+00" not in clean
    assert "sampled" in sampled


def test_hdf5_holds_the_csv_columns_and_the_settings(stbcsim):
    rows = stbcsim.rows("1.h5")
    rows[0]["label"] = rows[1]["label"] = LABEL
    with h5py.File(stbcsim.folder / "1.h5") as file:
        assert file.attrs["format_version"] == 1
        assert CAMPAIGN.strip() in file.attrs["campaign"]
        assert (file["runs"][0]["ranks"], file["runs"][0]["seed"]) == (1, 1)
        names = ['=1+1, "a%2Fb" 100%25 é', "%2E", "golden"]
        assert set(file["curves"]) == set(names)
        for index, name in enumerate(names):
            group = file["curves"][name]
            assert group.attrs["index"] == index
            assert all(group[column].dtype == np.uint64 for column in COUNTS)
            for column in rows[0]:
                stored = group[column].asstr() if column in TEXT_COLUMNS else group[column]
                expected = [row[column] for row in rows[2 * index : 2 * index + 2]]
                np.testing.assert_equal(list(stored[:]), expected)
        alamouti = file["curves"]["%2E"]
        np.testing.assert_equal(alamouti["weights"][1], [[1j, 0], [0, -1j]])
        assert set(alamouti["constellation"]) == {1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j}


def test_the_documented_example_reads_a_file(stbcsim, monkeypatch, capsys):
    page = (ROOT / "docs" / "results-format.md").read_text()
    monkeypatch.chdir(stbcsim.folder)
    shutil.copy("1.h5", "results.h5")
    exec(page.split("```python\n")[1].split("```")[0])
    assert "golden [ 4. 60.]" in capsys.readouterr().out


def test_show_works_while_a_writer_has_hdf5s_lock(stbcsim):
    expected = stbcsim.counts("1.h5")
    with h5py.File(stbcsim.folder / "1.h5", "r+"):
        assert stbcsim.counts("1.h5") == expected


def test_merging_again_never_counts_a_frame_twice(stbcsim):
    stbcsim("merge", "-o", "12.h5", "1.h5", "2.h5")
    assert stbcsim.counts("12.h5") == summed(stbcsim, "1.h5", "2.h5")
    stbcsim("merge", "-o", "23.h5", "2.h5", "3.h5", "1-longer.h5")
    done = stbcsim("merge", "-o", "all.h5", "12.h5", "23.h5", "1.h5", "12.h5")
    assert "count only once" in done.stderr
    assert stbcsim.counts("all.h5") == summed(stbcsim, "1-longer.h5", "2.h5", "3.h5")
    assert {row["seeds"] for row in stbcsim.rows("all.h5")} == {3}


def test_merge_replaces_its_output_only_if_nothing_is_lost(stbcsim):
    stbcsim("merge", "-o", "all.h5", "1.h5")
    stbcsim("merge", "-o", "all.h5", "1-longer.h5", "2.h5")
    assert "--fresh" in stbcsim("merge", "-o", "all.h5", "1.h5", "2.h5", status=2).stderr
    stbcsim("merge", "-o", "all.h5", "all.h5", "3.h5")
    assert stbcsim.counts("all.h5") == summed(stbcsim, "1-longer.h5", "2.h5", "3.h5")
    stbcsim("merge", "-o", "all.h5", "--fresh", "3.h5")
    assert stbcsim.counts("all.h5") == stbcsim.counts("3.h5")


def test_merge_keeps_other_settings_apart(stbcsim):
    stbcsim.simulate(CAMPAIGN + "rx_antennas = 3;", "--seed", 2, output="other.h5")
    assert "stay apart" in stbcsim("merge", "-o", "all.h5", "1.h5", "other.h5").stderr
    counts = stbcsim.counts("all.h5")
    assert counts["golden", 4] == stbcsim.counts("1.h5")["golden", 4]
    assert counts["golden [rx=3]", 4] == stbcsim.counts("other.h5")["golden", 4]


def test_run_on_a_merged_file_extends_its_own_seed(stbcsim):
    stbcsim("merge", "-o", "all.h5", "1.h5", "2.h5")
    stbcsim.simulate(CAMPAIGN.replace("2000", "3000"), output="all.h5")
    assert stbcsim.counts("all.h5") == summed(stbcsim, "1-longer.h5", "2.h5")


def test_another_seed_stays_apart_until_it_is_merged(stbcsim):
    expected = summed(stbcsim, "1.h5", "2.h5")
    rows = stbcsim.simulate(CAMPAIGN, "--seed", 2, output="1.h5")
    assert [(row["seed"], row["listed"]) for row in rows] == 6 * [(2, 1)] + 6 * [(1, 0)]
    assert rows[-1]["label"] == "golden [seed 1]"
    assert stbcsim("show", "1.h5").stdout.count("no longer listed") == 6
    stbcsim("merge", "-o", "1.h5", "1.h5")
    assert stbcsim.counts("1.h5") == expected


def test_counts_from_other_random_streams_are_kept_and_never_resumed(stbcsim):
    with h5py.File(stbcsim.folder / "1.h5", "r+") as file:
        file["curves/golden"].attrs.update(stream="earlier/0", fingerprint=np.uint64(7))
    rows = stbcsim.simulate(CAMPAIGN.replace("2000", "3000"), output="1.h5")
    assert [(row["label"], row["frames"]) for row in rows[4::2]] == [
        ("golden", 3000),
        ("golden [earlier/0]", 2000),
    ]


@pytest.mark.parametrize("edit", ["create", "modify"])
def test_an_edit_with_h5py_is_not_damage(stbcsim, edit):
    counts = stbcsim.counts("1.h5")
    with h5py.File(stbcsim.folder / "1.h5", "r+") as file:
        getattr(file["curves/golden"].attrs, edit)("label", "Golden")  # one bit away
        file["curves/golden"].attrs["note"] = "for figure 3"
        file["curves/golden/ber"][0] = 0
    assert stbcsim.counts("1.h5")["Golden", 4] == counts["golden", 4]
    with h5py.File(stbcsim.folder / "2.h5", "r+") as file:
        getattr(file["curves/golden"].attrs, edit)("label", "Golden")
    assert ("Golden", 4) in stbcsim.counts("2.h5")


def truncate(path):
    path.write_bytes(path.read_bytes()[:-100])


def make_newer(path):
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 2


def make_foreign(path):
    with h5py.File(path, "w") as file:
        file["curves"] = [1, 2, 3]


def remove_tallies(path):
    with h5py.File(path, "r+") as file:
        del file["curves/golden/tallies"]


def change_a_setting(path):
    with h5py.File(path, "r+") as file:
        file["curves/golden"].attrs["k_factor_db"] = 7.0


def unseal(path):
    """Makes the file like one of release 1.0.0, which has only HDF5's own checksums."""
    path.write_bytes(path.read_bytes().rpartition(b"stbcsim crc32 ")[0])


def flip_a_text(path):
    content = path.read_bytes()
    path.write_bytes(content.replace(b"modulation = ", b"modulatinn = "))


def flip_a_label(path):
    unseal(path)
    content = bytearray(path.read_bytes())
    content[content.index(b"=1+1", content.index(b"GCOL") + len(CAMPAIGN)) + 1] ^= 2
    path.write_bytes(content)


def flip_a_count(path):
    unseal(path)
    with h5py.File(path) as file:
        start = file["curves/golden/tallies"].id.get_chunk_info(0).byte_offset
    content = bytearray(path.read_bytes())
    content[start + 36] ^= 1
    path.write_bytes(content)


def flip_a_type(path):
    unseal(path)
    content = bytearray(path.read_bytes())
    content[content.index(b"snr_microdb\0") + 20] ^= 1
    path.write_bytes(content)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (truncate, "truncated"),
        (make_newer, "format_version 2 is newer"),
        (make_foreign, "stbcsim did not write it"),
        (lambda path: path.write_text(CAMPAIGN), "not HDF5"),
        (remove_tallies, 'damaged: "tallies"'),
        (change_a_setting, '"golden" do not match its fingerprint'),
        (flip_a_text, "does not match its checksum"),
        (flip_a_label, 'damaged: "label"'),
        (flip_a_count, 'damaged: "tallies"'),
        (flip_a_type, 'damaged: "tallies"'),
    ],
)
def test_a_bad_file_is_refused_by_name_and_left_alone(stbcsim, spoil, words):
    path = stbcsim.folder / "3.h5"
    spoil(path)
    before = path.read_bytes(), sorted(stbcsim.folder.iterdir())
    for arguments in (
        ["show", "3.h5"],
        ["run", "campaign.cfg", "-o", "3.h5"],
        ["merge", "-o", "all.h5", "1.h5", "3.h5"],
        ["merge", "-o", "3.h5", "1.h5"],
    ):
        (message,) = stbcsim(*arguments, status=2).stderr.splitlines()
        assert "3.h5: " in message and words in message
    assert (path.read_bytes(), sorted(stbcsim.folder.iterdir())) == before


@pytest.mark.parametrize(
    ("output", "words"),
    [(".", "is a folder"), ("1.h5/a/b.h5", "Not a directory"), ("/dev/null", "not a regular file")],
)
def test_an_unwritable_output_is_refused(stbcsim, output, words):
    done = stbcsim("merge", "-o", output, "1.h5", status=None)
    assert done.returncode in (1, 2)
    assert f"cannot write {output}: " in done.stderr and words in done.stderr
