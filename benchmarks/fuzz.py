"""Feed each of our parsers damaged copies of the examples. Anything but a result or an InputError is a fault.

    python benchmarks/fuzz.py --seconds 10 [--seed 1] [PARSER ...]

A seed always gives the same inputs in the same order. One input for each kind of fault goes to --keep. It needs Unix.
"""

import argparse
import contextlib
import gc
import io
import random
import resource
import signal
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter
from pathlib import Path

from fuzzing.mutations import mutated
from fuzzing.parsers import Parser, parsers
from fuzzing.seeds import ROOT

from gbas_ref.errors import InputError

MOST_CPU_S = 10
MOST_MEMORY_BYTES = 2 * 2**30


class Hang(BaseException):
    """No `Exception`, so that nothing on the way can take it for one of its own."""


def hang(*_: object) -> None:
    raise Hang


def outcome_of(parser: Parser, path: Path) -> str:
    """The word `read` or `refused`, or else the fault and our last line on the way to it."""
    signal.setitimer(signal.ITIMER_PROF, MOST_CPU_S)
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            parser.read(path)
    except InputError:
        return "refused"
    except (Exception, Hang) as error:
        frame = [each for each in traceback.extract_tb(error.__traceback__) if each.filename.startswith(str(ROOT))][-1]
        place = f"{Path(frame.filename).relative_to(ROOT)}:{frame.lineno}"
        return f"{type(error).__name__} at {place}\t{str(error)[:150]!r}"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return "read"


def fuzz(name: str, parser: Parser, folder: Path, options: argparse.Namespace) -> Counter[str]:
    for file_name, content in parser.seeds:
        (path := folder / file_name).write_bytes(content)
        if (outcome := outcome_of(parser, path)) != "read":
            sys.exit(f"{name}: the undamaged {file_name} gives: {outcome}")
    chance, counts = random.Random(f"{options.seed} {name}"), Counter[str]()
    end_s = time.process_time() + options.seconds
    while time.process_time() < end_s:
        file_name, content = chance.choice(parser.seeds)
        (path := folder / file_name).write_bytes(damaged := mutated(content, path.suffix, chance))
        kind, _, message = outcome_of(parser, path).partition("\t")
        if kind not in ("read", "refused", *counts):
            options.keep.mkdir(parents=True, exist_ok=True)
            (kept := options.keep / f"{name}-{options.seed}-{counts.total()}-{path.name}").write_bytes(damaged)
            print(f"  {kind}: {message} ({kept})", flush=True)
        counts[kind] += 1
        path.write_bytes(content)
    return counts


def main() -> int:
    arguments = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    arguments.add_argument("names", nargs="*", metavar="PARSER", help="default: all")
    arguments.add_argument("--seconds", type=float, default=10, help="of CPU time for each parser (default 10)")
    arguments.add_argument("--seed", type=int, default=1)
    arguments.add_argument("--keep", type=Path, default=Path("reports/runs/fuzz"), help="default: %(default)s")
    options = arguments.parse_args()
    signal.signal(signal.SIGPROF, hang)
    resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY_BYTES, MOST_MEMORY_BYTES))
    # NumPy only warns of an overflow, and then goes on with a wrong number.
    warnings.simplefilter("error", RuntimeWarning)
    faults = 0
    with tempfile.TemporaryDirectory() as folder:
        known = parsers(Path(folder))
        if unknown := set(options.names) - set(known):
            arguments.error(f"no parser {min(unknown)}; choose from {', '.join(known)}")
        gc.freeze()
        print(f"{'parser':<18}{'inputs':>8}{'read':>8}{'refused':>8}{'faults':>8}")
        for name in options.names or known:
            counts = fuzz(name, known[name], Path(folder), options)
            faults += (found := counts.total() - counts["read"] - counts["refused"])
            print(f"{name:<18}{counts.total():8}{counts['read']:8}{counts['refused']:8}{found:8}", flush=True)
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
