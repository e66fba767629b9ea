"""A study is computed once, and nothing that happens to the store changes its result."""

import asyncio
import errno
import itertools
import os
import pickle
import shutil
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import bootlab as bl
import bootlab_widgets
from bootlab.studies import engine
from bootlab_widgets import VarianceLab, YourDataLab, cli
from bootlab_widgets.hosting import ahead
from bootlab_widgets.labs.variance import experiment as variance
from bootlab_widgets.labs.your_data import lab as your_data
from bootlab_widgets.live import fingerprint, replay, runs, sharing, store
from bootlab_widgets.teaching import Step, lessons

posix_only = pytest.mark.skipif(os.name == "nt", reason="Windows has no owners and modes of this kind")
N = 30
MAKE_STUDY = "bl.CoverageStudy(bl.VarProcess([0.5]), 40, {'iid': bl.IID()}, bl.Target('coefs'), record=True)"
STUDY = eval(MAKE_STUDY)
IMPORTS = "import sys, time, bootlab as bl; from bootlab_widgets.live import sharing, store"
WRITER = f"""{IMPORTS}
def half_a_record(entry, record):
    if record.start < 10:
        return add(entry, record)
    with open(entry._part, "ab") as file:
        file.write(entry._part.read_bytes().split()[-1][:200])
    print("stuck", flush=True)
    time.sleep(600)

add, store.Entry.add = store.Entry.add, half_a_record
list(sharing.SharedStream()({MAKE_STUDY}, {N}, rng=1, chunk_size=5))
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("BOOTLAB_STORE", str(tmp_path / "own"))
    monkeypatch.setattr(store, "SHARED", tmp_path / "shared" / store.FORMAT)
    monkeypatch.setattr(variance, "N_TRIALS", 40)
    monkeypatch.setattr(your_data, "AUDIT_TRIALS", 3)
    return store.own_folder()


@pytest.fixture
def trials(monkeypatch):
    """The number of each trial that is computed in this process."""
    found, run = [], engine._run_trials
    monkeypatch.setattr(engine, "_run_trials", lambda *given: found.extend(given[2]) or run(*given))
    return found


def stream(study=STUDY, seed=1):
    return sharing.SharedStream()(study, N, rng=seed, chunk_size=5)


def assert_right(tallies, study=STUDY):
    """Every tally must be the plain engine's after as many trials, to the last bit."""
    tallies, plain = list(tallies), bl.studies.tally.Tally()
    assert tallies[-1].n_trials == N
    for tally in tallies:
        for number in range(plain.n_trials, tally.n_trials):
            try:
                plain = plain.extended([study(bl._base.substream(1, number))])
            except bl.InputError as error:
                plain = plain.extended([str(error)])
        assert (tally.n_trials, tally.errors, set(tally)) == (plain.n_trials, plain.errors, set(plain))
        for name in plain:
            assert_array_equal(*(getattr(each[name], "_sums", each[name]) for each in (tally, plain)))


def test_a_finished_study_is_read_with_the_stages_of_its_growth(trials, folder):
    assert_right(stream())
    stages = list(stream())
    assert_right(stages)
    assert (trials, [tally.n_trials for tally in stages]) == (list(range(N)), [5, 10, 15, 20, 25, 30])
    assert [path.suffix for path in folder.iterdir()] == [".done"]


def test_failed_trials_are_kept_with_the_others(monkeypatch):
    def sometimes_failing(study, rng, call=bl.CoverageStudy.__call__):
        if rng.random() < 0.3:
            raise bl.InputError("no luck")
        return call(study, rng)

    monkeypatch.setattr(bl.CoverageStudy, "__call__", sometimes_failing)
    first, second = stream(), stream()
    next(first)
    assert_right(second)
    *_, stored = stream()
    assert_right([stored])
    assert stored.errors


@pytest.mark.parametrize("seed", range(8))
def test_labs_that_take_turns_in_any_order_compute_each_trial_once(trials, monkeypatch, seed):
    monkeypatch.setattr(sharing, "LOCAL_SECONDS", 0)
    streams, seen, rng = [stream() for _ in range(4)], [[] for _ in range(4)], np.random.default_rng(seed)
    for who in rng.integers(4, size=60):
        seen[who] += itertools.islice(streams[who], 1)
    assert trials == list(range(N))
    for tallies, rest in zip(seen, streams):
        assert_right([*tallies, *rest])


def test_records_that_overlap_are_joined(monkeypatch):
    with monkeypatch.context() as apart:
        apart.setattr(store.Entry, "new_records", lambda entry: [])  # neither hears of the other
        for size, steps in ((4, 2), (7, 3)):
            list(itertools.islice(sharing.SharedStream()(STUDY, N, rng=1, chunk_size=size), steps))
    tallies = list(stream())
    assert tallies[0].n_trials > 21
    assert_right(tallies)


@pytest.mark.slow
def test_others_watch_a_writer_and_carry_on_when_it_is_killed_halfway(trials, monkeypatch):
    monkeypatch.setattr(sharing, "PATIENCE_SECONDS", 600)
    with subprocess.Popen([sys.executable, "-c", WRITER], stdout=subprocess.PIPE) as writer:
        try:
            assert writer.stdout.readline().strip() == b"stuck"
            watching = stream()
            seen = [next(watching) for _ in range(5)]
            assert ([tally.n_trials for tally in seen], trials) == ([10] * 5, [])
        finally:
            writer.kill()
    assert_right([*seen, *watching])
    assert_right(stream())
    assert trials == list(range(10, N))


def test_nobody_waits_for_ever_for_a_turn(folder, monkeypatch):
    monkeypatch.setattr(sharing, "PATIENCE_SECONDS", 0.05)
    with store.Entry(folder, fingerprint.fingerprint(STUDY, N, 1)).turn():
        assert_right(stream())


@pytest.mark.parametrize("finished", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_a_damaged_file_means_computing_afresh(folder, trials, finished, seed):
    list(stream() if finished else itertools.islice(stream(), 4))
    (path,), rng = folder.iterdir(), np.random.default_rng(seed)
    content = path.read_bytes()
    at = rng.integers(1, len(content) - 2)
    damages = (b"", content[:at], content[at:], rng.bytes(at), content[:at] + b"\0" + content[at + 1 :])
    path.write_bytes(damages[seed % 5])
    assert_right(stream())
    trials.clear()
    assert_right(stream())
    assert trials == []


def test_a_file_under_anothers_name_is_not_believed(folder):
    list(stream(seed=2))
    next(folder.iterdir()).rename(folder / f"{fingerprint.fingerprint(STUDY, N, 1)}.done")
    assert_right(stream())


def test_a_store_that_is_deleted_meanwhile_does_no_harm(folder):
    tallies = stream()
    seen = [next(tallies), next(tallies)]
    shutil.rmtree(folder.parent)
    assert_right([*seen, *tallies])


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS, errno.EACCES])
def test_a_full_disk_or_a_read_only_folder_means_computing_afresh(monkeypatch, trials, code):
    def refusing(path, flags, *mode, plain=os.open):
        if flags & os.O_CREAT:
            raise OSError(code, os.strerror(code))
        return plain(path, flags, *mode)

    monkeypatch.setattr(os, "open", refusing)
    assert_right(stream())
    assert_right(stream())
    assert trials == 2 * list(range(N))


@posix_only
@pytest.mark.slow
def test_a_disk_that_fills_in_the_middle_of_a_record(folder):
    code = f"""{IMPORTS}; import resource
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
*_, tally = sharing.SharedStream()({MAKE_STUDY}, {N}, rng=1, chunk_size=5)
assert tally.n_trials == {N}"""
    subprocess.run([sys.executable, "-B", "-c", code], check=True)
    assert list(folder.glob("*.done")) == []
    assert_right(stream())


@posix_only
@pytest.mark.parametrize("flaw", ["owner", "mode", "link"])
def test_no_other_user_can_plant_a_result(folder, tmp_path, monkeypatch, flaw):
    list(stream())
    (path,) = folder.iterdir()
    assert folder.stat().st_mode & 0o077 == 0
    if flaw == "owner":
        monkeypatch.setattr(os, "geteuid", lambda: path.stat().st_uid + 1)
        monkeypatch.setattr(store, "_INSTALLER", -1)
    elif flaw == "mode":
        path.chmod(0o666)
    else:
        path.symlink_to(path.rename(tmp_path / "elsewhere"))
    monkeypatch.setattr(store, "pickle", SimpleNamespace(dumps=pickle.dumps))  # loading would now fail
    assert store.Entry(folder, path.stem).finished() is None


@posix_only
def test_nothing_is_written_to_a_folder_that_others_can_write_to(folder):
    folder.mkdir(parents=True)
    folder.chmod(0o777)
    assert_right(stream())
    assert list(folder.iterdir()) == []


def test_the_store_stays_within_its_size_and_keeps_what_is_used(folder, monkeypatch, trials):
    monkeypatch.setattr(store, "MOST_BYTES", 4 * store.LEAST_BYTES)
    monkeypatch.setattr(store, "BYTES_BETWEEN_PRUNINGS", 1)
    for seed in (1, 2, 3, 1, 4, 1, 5, 1, 6):
        list(stream(seed=seed))
        assert len(list(folder.iterdir())) <= 4
        for path in folder.iterdir():  # time passes
            os.utime(path, (path.stat().st_mtime - 5,) * 2)
    assert len(trials) == 6 * N


def test_abandoned_studies_go_before_finished_ones(folder, monkeypatch):
    list(stream())
    next(stream(seed=2))
    for age, path in enumerate([*folder.glob("*.part"), *folder.glob("*.done")], start=2):
        os.utime(path, (time.time() - age * store.RECENT_SECONDS,) * 2)
    monkeypatch.setattr(store, "MOST_BYTES", store.LEAST_BYTES)
    store.prune(folder)
    assert [path.suffix for path in folder.iterdir()] == [".done"]


@pytest.mark.slow
def test_another_process_finds_a_result_unless_the_code_was_edited(tmp_path, folder):
    copy = tmp_path / "code" / "bootlab"
    shutil.copytree(Path(bl.__file__).parent, copy)
    code = f"""{IMPORTS}
exec(sys.argv[1])
*_, tally = (stream := sharing.SharedStream())({MAKE_STUDY}, {N}, rng=1)
print(stream.source, tally["iid"].width.item())"""

    def run(meanwhile=""):
        return subprocess.check_output([sys.executable, "-c", code, meanwhile], cwd=copy.parent, text=True)

    *_, tally = stream()
    assert run().split() == ["store", str(tally["iid"].width.item())]
    scheme = copy / "schemes" / "iid.py"
    scheme.write_text(scheme.read_text("utf-8").replace("centred.take", "0 * centred.take"), "utf-8")
    assert run(f"time.sleep(0.1); open({str(scheme)!r}, 'a').write('#')").split()[0] == "here"
    assert len(list(folder.iterdir())) == 1  # what ran there was not the code on disk
    source, width = run().split()
    assert source == "here" and width != str(tally["iid"].width.item())


def test_the_name_covers_every_part_of_a_study_and_nothing_of_its_history():
    def name(slope=0.5, n=40, scheme=None, trials=N, seed=1, **target):
        methods = {"a": bl.Method(scheme or bl.MovingBlock(3))}
        study = bl.CoverageStudy(bl.VarProcess([slope]), n, methods, bl.Target(**target))
        unused = fingerprint.fingerprint(study, trials, seed)
        study(np.random.default_rng(1))
        assert fingerprint.fingerprint(study, trials, seed) == unused
        return unused

    changes = [{"slope": 0.500001}, {"n": 41}, {"trials": 31}, {"seed": 2}, {"level": 0.8}]
    changes += [{"scheme": scheme} for scheme in (bl.MovingBlock(4), bl.CircularBlock(3), bl.IID())]
    assert len({name(**change) for change in (*changes, {}, {}, {"slope": 0.5 + 1e-15})}) == len(changes) + 1

    class Mine(bl.IID):
        pass

    assert name(scheme=Mine()) is name(seed=np.random.default_rng(1)) is None


@pytest.mark.slow
@pytest.mark.parametrize("name", bootlab_widgets.__all__)
def test_every_labs_studies_can_be_stored_whatever_the_settings(name):
    for picture in (each for each in ahead.course_pictures() if each.lab == name):
        lab = getattr(bootlab_widgets, name)(**picture.settings)
        for _ in range(3):
            lab._runner.run.step()
        assert (lab.error, lab._runner.run.stream.is_stored) == (None, True), picture
        lab.close()


@pytest.mark.slow
def test_an_audit_is_stored_for_built_in_data_and_never_for_an_upload(folder, trials, quarterly):
    lab = YourDataLab()
    lab.upload({"mine.csv": quarterly.to_csv().encode()})
    lab.audited = True
    assert lab.finish()._frame.done == 3 and not folder.exists()
    computed = YourDataLab(audited=True).finish()
    trials.clear()
    stored = YourDataLab(audited=True).finish()
    assert (trials, stored.sentence, stored.files()["audit.csv"]) == (
        [],
        computed.sentence,
        computed.files()["audit.csv"],
    )


def test_a_lab_opens_on_its_finished_picture(trials):
    computed = VarianceLab().finish()
    trials.clear()
    stored = VarianceLab()
    assert (trials, stored._ended, stored.sentence, stored.facts) == (
        [],
        True,
        computed.sentence,
        computed.facts,
    )


@pytest.fixture
def touring(monkeypatch):
    """A lab at a tour's step, whose clock moves only as it shows frames; and what those were."""
    clock, shown = SimpleNamespace(now=1.0), []
    monkeypatch.setattr(replay, "time", SimpleNamespace(monotonic=lambda: clock.now))
    step = Step("Storms", settings={"persistence": 0.9}, change={"persistence": 0.95})
    lab = VarianceLab.with_tour(
        [step, Step("Compare", settings=step.change, change=step.settings, compare=True)]
    )

    def show(frame, ended):
        lab._show(frame, ended)
        shown.append((frame.done, ended))
        clock.now += 0.2

    lab._runner._show = show
    return lab, shown


def store_the_first_step(lab):
    lab.update(persistence=0.95)
    lab.finish().update(persistence=0.9)


async def reveal(lab, shown, until, reduced_motion=False):
    lab._view_count = 1
    shown.clear()
    lab._picture._receive({"action": "tour", "number": 0, "revealed": True, "reducedMotion": reduced_motion})
    while not until():
        await asyncio.sleep(0)


@pytest.mark.parametrize("reduced_motion", [False, True])
@pytest.mark.parametrize("computed_here", [False, True])
def test_a_tour_replays_a_stored_result_unless_motion_is_reduced(touring, reduced_motion, computed_here):
    lab, shown = touring
    store_the_first_step(lab if computed_here else VarianceLab())
    asyncio.run(reveal(lab, shown, lambda: (40, True) in shown, reduced_motion))
    assert shown == sorted(shown) and len(shown) <= 7
    assert len(set(shown)) == 1 if reduced_motion else len(set(shown)) >= 4


@pytest.mark.parametrize("action", ["pin", "save", "compare", "pause"])
def test_a_passing_stage_is_not_pinned_or_saved_but_can_be_paused_on(touring, action):
    lab, shown = touring
    store_the_first_step(VarianceLab())

    async def interrupt():
        await reveal(lab, shown, lambda: shown)
        assert lab._frame.done < 40
        if action == "pause":
            lab.paused = True
            stage = lab._frame.done
            for _ in range(10):
                lab._runner._publish()
            assert stage == lab._frame.done < 40
            lab.paused = False
            await lab._runner._task
        elif action == "compare":
            lab._picture._receive({"action": "tour", "number": 1, "revealed": True})
        elif action == "pin":
            lab._toolbar.pin.click()
        return lab._downloads().scene.frame if action in ("save", "pause") else lab._pinned

    assert asyncio.run(interrupt()).done == 40


def test_the_course_has_every_step_preset_and_lecture_link():
    pictures = ahead.course_pictures()
    step = lessons.tour("edgeworth").steps[-1]
    for lab, settings in [
        ("FrontPage", {}),
        ("EdgeworthLab", {**step.settings, **step.change}),
        ("ArSlopeLab", {"model": "sv"}),
        ("YourDataLab", {"identification": "break", "break_date": "1984Q1"}),
    ]:
        assert pictures.count((lab, settings)) == 1


@pytest.mark.parametrize("shared", [False, True])
def test_prepare_fills_the_store_and_resumes(monkeypatch, capsys, folder, trials, shared):
    pictures = [ahead.Wanted("VarianceLab", {"sample_size": n}) for n in (100, 200)]
    monkeypatch.setattr(ahead, "course_pictures", lambda: pictures)
    monkeypatch.setattr(os, "umask", int)
    command, run = ["prepare", "--jobs", "1", *["--shared"] * shared], engine._run_trials

    def interrupted(*given):
        if len(trials) > 50:
            raise KeyboardInterrupt
        return run(*given)

    monkeypatch.setattr(engine, "_run_trials", interrupted)
    assert cli.main(command) == 130 and "the same command resumes" in capsys.readouterr().err
    monkeypatch.setattr(engine, "_run_trials", run)
    assert cli.main(command) == 0
    said = capsys.readouterr()
    assert "2 pictures are ready" in said.out and "100%" in said.err

    monkeypatch.setenv("BOOTLAB_STORE", str(folder.parent))
    assert VarianceLab(sample_size=200)._ended
    assert (len(trials), folder.exists()) == (80, not shared)


@pytest.mark.parametrize(("where", "said"), [("off", "BOOTLAB_STORE is off"), (__file__, "another folder")])
def test_prepare_says_why_it_can_keep_nothing(monkeypatch, capsys, where, said):
    monkeypatch.setenv("BOOTLAB_STORE", where)
    assert cli.main(["prepare"]) == 1 and said in capsys.readouterr().err


def test_prepare_stops_at_a_picture_that_fails_or_is_not_kept(monkeypatch, capsys):
    monkeypatch.setattr(ahead, "course_pictures", lambda: [ahead.Wanted("VarianceLab", {})])
    monkeypatch.setattr(store.Entry, "finish", lambda *_: False)
    assert cli.main(["prepare", "--jobs", "1"]) == 1 and "the disk is full" in capsys.readouterr().err
    monkeypatch.setattr(bl.studies, "VarianceSweep", None)
    assert cli.main(["prepare", "--jobs", "1"]) == 1 and "VarianceLab failed" in capsys.readouterr().err


def test_a_preparer_of_low_priority_is_never_waited_for(monkeypatch, folder):
    monkeypatch.setattr(store.Entry, "turn", None)
    monkeypatch.setattr(sharing.SharedStream, "claims_turns", True)  # so that it is put back
    monkeypatch.setattr(ahead, "live_as_worker", len)
    monkeypatch.setattr(ahead, "course_pictures", lambda: [ahead.Wanted("VarianceLab", {})])
    monkeypatch.setattr(ahead, "IDLE_AFTER_SECONDS", 0)
    ahead._prepare_when(ahead.Idleness())
    assert len(list(folder.glob("*.done"))) == 1


def test_a_preparer_takes_no_step_until_the_pages_have_long_been_quiet(monkeypatch, folder):
    clock, steps = SimpleNamespace(now=0.0), []
    waiting = SimpleNamespace(time=lambda: clock.now, sleep=lambda s: setattr(clock, "now", clock.now + s))
    monkeypatch.setattr(ahead, "time", waiting)
    idleness, step = ahead.Idleness(), runs.Run.step

    def step_with_a_click_in_the_third(run):
        steps.append(clock.now)
        step(run)
        if len(steps) == 3:
            idleness.interrupt()

    monkeypatch.setattr(runs.Run, "step", step_with_a_click_in_the_third)
    idleness.wait()
    assert ahead.prepare(ahead.Wanted("VarianceLab", {}), idleness.wait) == ""
    assert steps[:5] == [20, 20, 20, 40, 40]
