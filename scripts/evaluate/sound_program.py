"""Runs prismfft for the evaluations of sound."""

import argparse
import json
import os
import resource
import subprocess
from dataclasses import dataclass
from typing import Any

Record = dict[str, Any]


@dataclass(frozen=True)
class Program:
    path: str

    def command(self, *words: object) -> list[str]:
        return [self.path, *map(str, words)]

    def output(self, *words: object) -> str:
        done = subprocess.run(self.command(*words), check=False, capture_output=True, text=True)
        if done.returncode != 0:
            raise SystemExit(done.stderr or done.stdout)
        return done.stdout

    def records(self, *words: object) -> list[Record]:
        records: list[Record] = json.loads(self.output(*words, "--format", "json"))
        return records


def parser_with_program(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    default = os.environ.get("PRISMFFT_PROGRAM", "build/prismfft")
    parser.add_argument("--program", type=Program, default=default, help="by default %(default)s")
    return parser


def children_seconds() -> float:
    """The processor time of the programs that have been run."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
