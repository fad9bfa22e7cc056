"""The questions about the formats that people write freely: arrows, make's rules and SIF."""

import re

from dilworth.io.formats import arrows, make_rules, sif
from dilworth.io.formats.rows import is_comment
from dilworth.io.formats.source import Source
from dilworth.io.sniffer.cells import is_nothing, sniff_cells
from dilworth.io.sniffer.dialect import QUOTE, doubtful_comment
from dilworth.io.sniffer.rules import Evidence, Question, Verdict
from dilworth.io.sniffer.table import FileSniffing, sniff_table
from dilworth.io.tables.lists import BRACKETS, bracketed
from dilworth.io.tables.words import NUMBER, is_measure, is_relation, named_ends

Statements = list[arrows.Statement]

ARROWS: Question[Source] = Question("Among arrows, what is no part of a name?", every=True)
RULES: Question[tuple[Source, list[tuple[str, str]]]] = Question(
    "In make's style, what splits the names?"
)
SIF: Question[Source] = Question("Is a file named `.sif` an edge list?")

_TRIMMINGS = re.compile(r" ?[\[({].*+|\.$| [&+] ")
_LEFTOVER = re.compile(r"\s(?:-{2,}|==|-\.)(?:\s|$)|\s-\[|\s{3}|\t")


def _statements(source: Source) -> Statements:
    return [statement for statement, *_ in arrows.trimmed(source)]


def _starts(statements: Statements) -> set[str]:
    return {name for statement in statements for name in statement.names[:-1]}


@ARROWS.rule(Evidence.WORDS, "the first line names a tail and a head", "source -> target\na -> b")
def _arrow_header(source: Source) -> Verdict | None:
    top, *rest = arrows.parse(source)[0]
    if rest and named_ends(top.names) and all(set(top.names).isdisjoint(s.names) for s in rest):
        return Verdict({"skip_lines": top.line}) if rest[0].line > top.line else None
    return None


@ARROWS.rule(Evidence.DATA, "each line is an item of a list", "1. a -> b\n2. b -> c")
def _bullets(source: Source) -> Verdict | None:
    items = [statement.names for statement in arrows.parse(source)[0] if statement.arrows]
    inside = any(arrows.BULLET.match(name) for names in items for name in names[1:])
    fits = items and not inside and all(arrows.BULLET.match(names[0]) for names in items)
    return Verdict({"trim": ["bullets"]}) if fits else None


@ARROWS.rule(Evidence.DATA, "text after a colon is the edge's relation", "a -> b : uses")
def _labels(source: Source) -> Verdict | None:
    statements = arrows.parse(source)[0]
    starts, lasts = _starts(statements), [s.names[-1] for s in statements if s.arrows]
    if keyed := [name for name in lasts if name in starts and re.search(r"\[\w+\s*=.*\]$", name)]:
        return Verdict({"whole": keyed})
    fits = any(map(arrows.LABEL.search, lasts)) and not any(": " in name for name in starts)
    return Verdict({"trim": ["labels"]}) if fits else None


@ARROWS.rule(Evidence.DATA, "each line ends with a weight", "a -> b 5\nb -> c 2")
def _weights(source: Source) -> Verdict | None:
    statements = _statements(source)
    starts = _starts(statements)
    ends = [
        (s.line, s.names[-1], *arrows.weighed(s.names[-1]))
        for s in statements
        if s.arrows and s.names[-1]
    ]
    suspects = [end for end in ends if end[3] and end[2] in starts]
    if not suspects:
        return None
    if all(last == f"{name}:{weight}" for _, last, name, weight in ends):
        return None if any(":" in name for name in starts) else Verdict({"trim": ["weights"]})
    suspects = [end for end in suspects if re.fullmatch(r"[^\s,;{[\0]++\s[^,;]+", end[1])]
    if not suspects or source.options.split is not None or any(" " in name for name in starts):
        return None
    if all(w and w not in starts and (NUMBER.fullmatch(w) or w[0] in "([") for *_, w in ends):
        return Verdict({"trim": ["weights"]})
    line, last, _, weight = suspects[0]
    advice = "pass split=False for one or split=True for several"
    advice += ", or write a weight as in 'a -> b:5'" if NUMBER.fullmatch(str(weight)) else ""
    raise source.error(line, f"{last!r:.60} could be one name or several; {advice}")


@ARROWS.rule(Evidence.DATA, "square brackets hold a list", "a >> [b, c]")
def _bracketed_list(source: Source) -> Verdict | None:
    names = {name for statement in _statements(source) for name in statement.names}
    lists = [bracketed(name) for name in names if name[:1] + name[-1:] == BRACKETS]
    fits = any(len(own) != 1 or own[0][0] in names for own in lists)
    return Verdict({"split_heads": [BRACKETS]}) if fits else None


def _check_names(source: Source, statements: Statements) -> None:
    """Refuse a name that holds a part of an arrow, a further column, or the start of an edge."""
    for line, names, signs in statements:
        for name in filter(_LEFTOVER.search, names if signs else ()):
            raise source.error(line, f"{name!r:.60} is more than a name; put it in quotes if not")
        for name in names[1:-1]:
            if "," in name and name[0] not in "[{\0":
                cause = (
                    "could be one name, several, or the end of one edge and the start of another"
                )
                raise source.error(line, f"{name!r:.60} {cause}; write one arrow a line")


@ARROWS.rule(Evidence.DATA, "what is left could be more than a name", "a -> b.\nb -> c.")
def _odd_name(source: Source) -> Verdict | None:
    statements = _statements(source)
    joined = {name for statement in statements if statement.arrows for name in statement.names}
    strays = [s for s in statements if not s.arrows and s.names[0] not in joined]
    for line, [name], _ in strays:
        if (
            name.endswith(":")
            or name in "{}"
            or (re.search(r"\s", name) and " " not in "".join(joined))
        ):
            title = f"pass skip_lines={line} if it is a title"
            advice = title if line == statements[0].line else "remove it, or put it in quotes"
            raise source.error(line, f"expected an arrow, not {name!r:.60}; {advice}")
    if source.options.split is None:
        _check_names(source, statements)
        for line, name in ((s.line, name) for s in statements for name in s.names):
            parts = _TRIMMINGS.split(name)
            if parts[1:] and (plain := joined.intersection(parts) - {""}) and "\0" not in name:
                apart = f"{name!r:.60} was read as one name, apart from {min(plain)!r:.60}"
                return Verdict({}, f"{apart}; pass split=False if it is one", line)
    advice = "pass guess=False and format='arrows' to say so"
    if strays:
        return Verdict({}, f"there is no arrow, so this is a lone vertex; {advice}", strays[0].line)
    at = next((s.line for s in statements for arrow in s.arrows if arrow[0] == "<="), None)
    return Verdict({}, f"'<=' was read as an arrow to the left; {advice}", at) if at else None


def sniff_arrows(sniffing: FileSniffing) -> None:
    sniffing.ask_unless_given("quote", QUOTE)
    if sniffing.given.comments is None:
        for number, line in sniffing.source.lines():
            if line[:1] in "#%" and re.match(r".\w", line) and arrows.ARROW.search(line):
                raise doubtful_comment(sniffing.source, number, line)
        sniffing.settle("#, % and // start comments among arrows", comments=True)
    for rule in ARROWS.rules if arrows.parse(sniffing.source)[0] else ():
        is_said = sniffing.given.trim is not None and rule.test in (_bullets, _labels, _weights)
        if not is_said and (verdict := rule.test(sniffing.source)):  # each sees what the last left
            sniffing.take([(rule, verdict)])
    source = sniffing.source
    sniff_cells(sniffing, arrows.read_cells(source), arrows.parse(source)[1], generous=True)


def _split_at(
    source: Source, marks: list[str], rules: list[tuple[str, str]], doubt: str = ""
) -> Verdict:
    """Names may hold blanks, except where each of their words is a target."""
    targets = {target for target, _ in rules}
    pieces = [p.strip() for _, rest in rules for p in re.split(f"[{''.join(marks)}]", rest)]
    phrases = list(dict.fromkeys(piece for piece in pieces if " " in piece))
    whole = [piece for piece in phrases if not targets.issuperset(piece.split())]
    whole = [] if source.options.split else whole
    for name in (
        name for name in whole if name not in targets and targets.intersection(name.split())
    ):
        doubt = doubt or f"{name!r:.60} was read as one name; pass split=True if it is a list"
    if whole == phrases:
        return Verdict({"split_heads": marks}, doubt)
    return Verdict(
        {"split_heads": [*marks, " "], "whole": [*whole, *(t for t, _ in rules if " " in t)]}, doubt
    )


@RULES.rule(Evidence.DATA, "commas or semicolons stand between the names", "app: lib, my util")
def _listed_needs(subject: tuple[Source, list[tuple[str, str]]]) -> Verdict | None:
    source, rules = subject
    comma = ", " if source.suffix in (".mk", ".d") else ","  # a file's name may hold one
    if any(comma in rest for _, rest in rules):
        return _split_at(source, [",", ";"], rules)
    targets = {target for target, _ in rules}
    lists = [list(map(str.strip, rest.split(";"))) for _, rest in rules if ";" in rest]
    phrases = [piece for own in lists for piece in own[1:] if " " in piece]
    recipes = [piece for piece in phrases if piece not in targets]
    if all(
        set(recipes).intersection(own) or (" " in own[0] and own[0] not in targets) for own in lists
    ):
        return None
    whole = [*phrases, *(own[0] for own in lists if " " in own[0] and own[0] in targets)]
    options = {"split_heads": [";", " "], "whole": whole, "missing": recipes}
    return Verdict({name: value for name, value in options.items() if value})


@RULES.rule(
    Evidence.DATA,
    "outside a makefile, several words that are a target elsewhere are one name",
    "dig it:\npour it: dig it",
)
def _phrases(subject: tuple[Source, list[tuple[str, str]]]) -> Verdict | None:
    source, rules = subject
    targets = {target for target, _ in rules}
    phrases = [rest for _, rest in rules if " " in rest and rest in targets]
    words = {word for phrase in phrases for word in phrase.split()}
    are_files = any(re.search(r'\w\.[a-z]|[/\\"]', word) for word in words)
    if not phrases or are_files or make_rules.is_makefile(source) or source.suffix == ".d":
        return None
    doubt = f"{phrases[0]!r:.60} was read as one name; pass split=True if it is several"
    return _split_at(
        source, [";"], rules, "" if all(" " in target for target in targets) else doubt
    )


@RULES.rule(Evidence.DATA, "lines that never connect could be settings", "name: x\nversion: 1")
def _unconnected(subject: tuple[Source, list[tuple[str, str]]]) -> Verdict | None:
    source, rules = subject
    names = [name for rule in rules for text in rule for name in text.split()]
    is_apart = len(set(names)) == len(names) > len(rules) > 1
    if not is_apart or make_rules.is_makefile(source) or any("." in name for name, _ in rules):
        return None
    doubt = "read as lines of 'target: prerequisites', though no two connect"
    return Verdict({}, f"{doubt}; pass format='make' if they are")


def sniff_rules(sniffing: FileSniffing) -> None:
    source, given = sniffing.source, sniffing.given
    rules = list(make_rules.rules_of(source))
    if given.split is not False and given.split_heads is None:
        settled = [_phrases] * bool(given.split) + [_unconnected] * bool(given.format)
        sniffing.take([a for a in RULES.answers((source, rules)) if a[0].test not in settled])
    targets = {target for target, _ in rules}
    nothings = [rest for _, rest in rules if rest and is_nothing(rest) and rest not in targets]
    if nothings and given.missing is None and given.split is not False and source.suffix != ".mk":
        sniffing.settle("a word for none is all that a target needs", missing=nothings)


@SIF.rule(Evidence.WORDS, "it has two columns, or a header", "from type to\na binds b", ".sif")
def _table_as_sif(source: Source) -> Verdict | None:
    rows = [cells for _, cells in sif.lines_of(source, source.options.comments)]
    if not rows:
        return None
    middle = "".join(rows[0][1:2])
    recurs = any(cells[1:2] == [middle] for cells in rows[1:])
    is_title = is_relation(middle) or is_measure(middle) or middle.lower() in ("edge", "label")
    ends = named_ends(rows[0])
    by_middle = re.fullmatch(r"relation(ship)?|predicate|interaction[ _]?type", middle.lower())
    has_header = not recurs and (by_middle or (ends and (is_title or 1 in ends)))
    if has_header or set(map(len, rows)) == {2}:
        return Verdict({"format": "tsv" if b"\t" in source.data else "edgelist"})
    return None


def sniff_sif(sniffing: FileSniffing) -> None:
    source = sniffing.source
    if sniffing.ask(SIF, source):
        return sniff_table(sniffing)
    if sniffing.given.comments is None:
        marked = {
            is_comment(line, None): (n, line)
            for n, line in source.lines()
            if line[:1] in ("#", "%")
        }
        if len(marked) > 1:
            raise doubtful_comment(source, *marked[False])
        sniffing.settle("a line such as `# text` is a comment", comments=True in marked)
    return None
