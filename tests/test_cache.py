"""The build cache: what hits, what misses, and what it survives."""

import os
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from command_line import (
    PAIRS,
    PATIENCE_SECONDS,
    WatchedCompiler,
    count_solutions,
    records,
    run,
    setc,
    started_setc,
    wait_until,
    write,
)
from setc.codegen.cache import digest, open_cache
from setc.codegen.compiler import build_executable
from setc.codegen.installation import fingerprint
from setc.codegen.program import Program
from setc.codegen.toolchain import find_toolchain
from setc.inputs import Inputs
from setc.pipeline import compile_inputs
from setc.run import solver
from setc.strategy import Strategy

QUARTER_MEGABYTE = 2**18


@pytest.fixture
def spec(tmp_path: Path) -> Path:
    return write(tmp_path / "pairs.setc", PAIRS)


def entry_name(label: str) -> str:
    return f"{digest(label)}.solver"


def store(label: str, used_at: int | None = None) -> Path:
    with open_cache() as cache:
        built = cache.scratch() / "built"
        built.write_bytes(bytes(QUARTER_MEGABYTE))
        entry = cache.keep(entry_name(label), built)
    assert entry is not None
    if used_at is not None:
        os.utime(entry, (used_at, used_at))
    return entry


def scratch_folders(cache: Path) -> list[Path]:
    return [path for path in cache.iterdir() if path.is_dir()]


def test_a_hit_runs_no_compiler_and_imports_no_heavy_library(
    spec: Path, watched_compiler: WatchedCompiler
) -> None:
    assert count_solutions(spec) == 6
    assert watched_compiler.take_calls()

    done = run(sys.executable, "-X", "importtime", "-m", "setc", "solve", spec, "-n", 2, "--json")
    assert records(done.stdout)[-1]["solutions"] == 2
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"lark", "dd", "jinja2"}
    assert not watched_compiler.take_calls()


def test_a_changed_input_is_compiled_again(spec: Path, tmp_path: Path) -> None:
    data = write(tmp_path / "data.json", '{"n": 5}')
    assert count_solutions(spec, data) == 10

    before = data.stat()
    write(data, '{"n": 6}')
    os.utime(data, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert count_solutions(spec, data) == 15

    write(spec, PAIRS.replace("== 2", "== 3"))
    assert count_solutions(spec, data) == 20


def test_a_file_named_by_a_define_is_part_of_the_key(spec: Path, tmp_path: Path) -> None:
    value = write(tmp_path / "n.json", "5")
    inputs = Inputs(spec, (), (f"n=@{value}",))
    before = inputs.versions()
    write(value, "6")
    assert before is not None
    assert inputs.versions() not in (before, None)


def test_specs_from_a_pipe_are_not_mistaken_for_one_another() -> None:
    assert count_solutions("/dev/stdin", input=PAIRS) == 6
    assert count_solutions("/dev/stdin", input=PAIRS.replace("== 2", "== 3")) == 4


def test_a_spec_edited_during_the_build_does_not_poison_the_cache(
    spec: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    def compile_an_edited_spec(inputs: Inputs, strategy: Strategy) -> Program:
        write(spec, PAIRS.replace("n = 4", "n = 50"))
        return compile_inputs(inputs, strategy)

    monkeypatch.setattr(solver, "compile_inputs", compile_an_edited_spec)
    with solver.prepared_solver(Inputs(spec), Strategy()):
        pass
    write(spec, PAIRS)
    assert count_solutions(spec) == 6


def test_the_runtime_is_compiled_once_for_each_set_of_flags(
    spec: Path, tmp_path: Path, watched_compiler: WatchedCompiler
) -> None:
    program = compile_inputs(Inputs(spec), Strategy())

    def files_compiled(*extra_flags: str) -> int:
        build_executable(program, tmp_path / "solver", native=False, extra_flags=extra_flags)
        return sum("-c" in call.split() for call in watched_compiler.take_calls())

    assert files_compiled() == 1 + len(program.parts)
    assert files_compiled() == 1
    assert files_compiled("-UNDEBUG") == 1 + len(program.parts)


def test_an_upgraded_compiler_is_another_toolchain(watched_compiler: WatchedCompiler) -> None:
    before = find_toolchain(native=True).identity
    assert find_toolchain(native=True).identity == before
    write(watched_compiler.script, watched_compiler.script.read_text() + "\n")
    assert find_toolchain(native=True).identity != before
    assert not watched_compiler.take_calls()


def test_the_fingerprint_covers_the_generator_the_templates_and_the_runtime() -> None:
    suffixes = {Path(path).suffix for path, _, _ in fingerprint()}
    assert suffixes >= {".py", ".lark", ".j2", ".c", ".h"}
    assert ".pyc" not in suffixes


def test_concurrent_runs_share_a_cache_that_holds_nothing(
    spec: Path, own_cache: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("SETC_CACHE_MEGABYTES", "0")
    sizes = [4, 4, 4, 5]
    with ExitStack() as stack:
        runs = [
            stack.enter_context(started_setc("solve", spec, f"-Dn={n}", "--count", "--json"))
            for n in sizes
        ]
        outputs = [process.communicate(timeout=PATIENCE_SECONDS) for process in runs]
    assert [errors for _, errors in outputs] == [""] * len(sizes)
    assert [records(output)[-1]["solutions"] for output, _ in outputs] == [6, 6, 6, 10]
    assert not scratch_folders(own_cache)


def test_a_run_killed_while_building_is_cleaned_up_by_a_later_one(
    spec: Path, own_cache: Path, watched_compiler: WatchedCompiler, monkeypatch: pytest.MonkeyPatch
) -> None:
    watched_compiler.stall.touch()
    with started_setc("solve", spec) as process:
        wait_until(watched_compiler.stalled_children)
        process.kill()
    [abandoned] = own_cache.iterdir()
    os.utime(abandoned, (0, 0))

    # The stall stays, or an orphan that was only starting would write to the abandoned folder.
    monkeypatch.setenv("CC", "gcc")
    assert count_solutions(spec) == 6
    watched_compiler.stall.unlink()
    assert not scratch_folders(own_cache)


def test_the_least_recently_used_entry_goes_first(
    own_cache: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("SETC_CACHE_MEGABYTES", "1")
    entries = {label: store(label, used_at) for used_at, label in enumerate("abcd")}
    with open_cache() as cache:
        assert cache.find(entry_name("a"))
    entries["e"] = store("e")
    assert [label for label, entry in entries.items() if entry.exists()] == list("acde")


def test_trimming_spares_what_is_in_use_and_what_is_not_ours(
    own_cache: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("SETC_CACHE_MEGABYTES", "0")
    in_use = store("in use")
    notes = write(own_cache / "notes.o", "the user's")
    with open_cache() as cache:
        assert cache.find(in_use.name)
        slow_build = cache.scratch()
        os.utime(slow_build, (0, 0))
        store("newer")
        assert in_use.exists()
        assert slow_build.exists()
    store("newest")
    assert not in_use.exists()
    assert notes.exists()


def test_solving_works_when_the_cache_cannot_be_written(
    spec: Path, tmp_path: Path, own_cache: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    write(own_cache, "a file, where even root cannot make a folder")
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    assert count_solutions(spec) == 6
    assert setc("solve", spec, "-Dn=1").returncode == 1
    assert not list(temporary.iterdir())


def test_the_default_folder_follows_xdg(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.delenv("SETC_CACHE_DIR")
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "xdg"))
    assert store("a").parent == tmp_path / "xdg/setc"
    monkeypatch.delenv("XDG_CACHE_HOME")
    assert store("a").parent == tmp_path / "home/.cache/setc"
