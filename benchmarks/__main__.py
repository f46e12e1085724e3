"""Run the benchmarks, or those named. A missed target is reported, and is not an error."""

import argparse

from paper_repro.figures.manifest import versions

from . import (
    adaptive,
    aer_job,
    classical,
    commands,
    literal,
    local,
    peer,
    rescaling,
    scaling,
    shots,
)

BENCHMARKS = {
    "classical": classical.run,
    "shots": shots.run,
    "adaptive": adaptive.run,
    "aer": aer_job.run,
    "literal": literal.run,
    "qflux": peer.run,
    "length": scaling.length,
    "dimension": scaling.dimension,
    "long": scaling.long_times,
    "rescale": rescaling.run,
    "local": local.run,
    "commands": commands.run,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=BENCHMARKS, default=list(BENCHMARKS))
    names = parser.parse_args().only
    print(", ".join(f"{name} {version}" for name, version in versions().items()))
    for name in names:
        print(f"\n{name}: {BENCHMARKS[name].__doc__}")
        for line in BENCHMARKS[name]():
            print(f"  {line}", flush=True)


if __name__ == "__main__":
    main()
