"""The report's tables and figures."""


def table(heads, rows):
    lines = [heads, ["---", *["--:"] * (len(heads) - 1)], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def figure(value):
    return f"{value:.3g}" if value < 100 else f"{value:,.0f}"


def time_text(record):
    return record.get("failure") or figure(record["seconds"])


def peak_text(record):
    return f"{record['peak'] >> 20:,}" if "peak" in record else "–"


def ratio_text(ratio):
    """A peer's time over ours. A row that zxgoi loses is bold."""
    return figure(ratio) if ratio >= 1 else f"**{figure(ratio)}**"
