"""`sireweb plan`: from files to a mating plan, with no database."""

import argparse
import io
import json
import sys
from dataclasses import replace
from pathlib import Path

from herds import files
from herds.breeding import BreedingData, Selection, assemble
from optimizer.planning import ImpossiblePlan, Report, build_scenario, exports, make_report
from sireweb.commands import IMPOSSIBLE, CommandFailed, warn
from sireweb.commands.plan_arguments import build_parser, options_from, rules_from
from sireweb.commands.plan_text import plan_text
from sireweb.commands.reading import Reader
from surveys.ahp.objectives import SEMEN_COST


def main(argv: list[str]) -> int:
    args = build_parser().parse_args(argv)
    _protect_inputs(args)
    data = _read(args)
    warn(data.warnings)
    try:
        scenario = build_scenario(data, list(args.weights), rules_from(args), options_from(args))
        warn(scenario.warnings[len(data.warnings) :])
        weights = {spec.key: weight for spec, weight in args.weights.items()}
        report = make_report(scenario, weights, on_stage=_show_stage)
    except ImpossiblePlan as error:
        raise CommandFailed(str(error), IMPOSSIBLE) from error
    warn(report["warnings"][len(scenario.warnings) :])
    if args.out:
        _write(args.out, report)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show
    print(json.dumps(report) if args.json else plan_text(report))
    return 0


def _show_stage(stage: str) -> None:
    if sys.stderr.isatty():
        print(f"working: {stage}", file=sys.stderr)


def _protect_inputs(args: argparse.Namespace) -> None:
    inputs = (*args.herd, *args.sires, *args.pedigree, *args.ancestors, *args.prices, *args.inbreeding)
    if args.out and args.out.resolve() in {path.resolve() for path in inputs}:
        raise CommandFailed(f"--out {args.out} would overwrite one of the input files.")


def _read(args: argparse.Namespace) -> BreedingData:
    reader = Reader(args)
    read = reader.read
    cows, sires = read(files.read_herd, args.herd), read(files.read_sires, args.sires)
    pedigrees, prices = read(files.read_pedigree, args.pedigree), read(files.read_prices, args.prices)
    inbreeding = read(files.read_inbreeding, args.inbreeding)
    ancestors = read(files.read_sires, args.ancestors)
    warnings = reader.finish()
    _show_stage("kinship")
    data = assemble(
        cows or [],
        sires or [],
        pedigrees=pedigrees or [],
        prices=prices or [],
        inbreeding=inbreeding,
        generations=args.generations,
        selection=Selection(tuple(args.breed), tuple(args.stud), tuple(args.status), args.top),
        unknown_parents=args.unknown_parents,
        base_inbreeding=args.base_inbreeding,
        ancestors=ancestors or [],
        decisions=args.decisions,
        cross=args.cross,
        crossbreds=args.crossbreds,
        default_price=args.default_price,
        allow_unpriced=not args.weights.get(SEMEN_COST),
    )
    return replace(data, warnings=(*warnings, *data.warnings))


def _write(path: Path, report: Report) -> None:
    content = exports.workbook(report) if path.suffix.lower() == ".xlsx" else exports.matings_csv(report)
    try:
        path.write_bytes(content)
    except OSError as error:
        raise CommandFailed(f"{path} cannot be written: {error.strerror}.") from error
