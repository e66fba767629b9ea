"""`bootlab read FILE`"""

import argparse

from bootlab import _checks
from bootlab.data.frequencies import is_dated, label
from bootlab.data.joining import own_frequencies
from bootlab_widgets.commands import common, outputs


def run(args: argparse.Namespace) -> None:
    outputs.check([args.csv], args.files)
    table = common.joined_files(args)
    if args.series:
        table = table.iloc[:, _checks.positions(args.series, list(table))]
    dated = table.reset_index(allow_duplicates=True) if is_dated(table.index) else table
    written = outputs.write(tables={args.csv: dated})
    rows = [["series", "frequency", "values", "first", "last"]]
    for name, frequency in own_frequencies(table).items():
        known = table[name].dropna().index
        rows.append([name, frequency, f"{len(known):,}", *(label(end) for end in (*known[:1], *known[-1:]))])
    common.say(*common.aligned([[*row, "", ""][:5] for row in rows]), *table.attrs.get("notes", []), *written)
