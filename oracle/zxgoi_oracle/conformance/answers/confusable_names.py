"""Edge names that a careless program confuses with each other, or with a reserved word."""

_LONG = "x" * 1030

# For each kind of pair: how the two names differ, and their templates, which take a number.
CONFUSABLE = {
    "case": ("in case", "e{}", "E{}"),
    "greek-case": ("in the case of a Greek letter", "σ{}", "Σ{}"),
    "sharp-s": ("as ß does from its capitals", "ß{}", "ss{}"),
    "composed": ("in Unicode normal form", "\u00e9{}", "e\u0301{}"),
    "ligature": ("as a ligature does from its letters", "\ufb01{}", "fi{}"),
    "accent": ("in an accent", "\u00e9{}", "e{}"),
    "beyond-ascii": ("in a letter beyond ASCII", "α{}", "β{}"),
    "high-byte": ("in the high byte of a character", "\u0161{}", "a{}"),
    "astral": ("in the second half of a surrogate pair", "{}\U0001f600", "{}\U0001f601"),
    "astral-plane": ("in the plane of a character", "\U0001f600{}", "\uf600{}"),
    "leading-space": ("in a leading space", " e{}", "e{}"),
    "trailing-space": ("in a trailing space", "e{}", "e{} "),
    "inner-space": ("in an inner space", "e {}", "e{}"),
    "two-spaces": ("in the number of spaces", "e {}", "e  {}"),
    "underscore": ("as a space does from an underscore", "e {}", "e_{}"),
    "line-break": ("as a space does from a line break", "e {}", "e\n{}"),
    "invisible": ("in a character of no width", "e\u200b{}", "e{}"),
    "null": ("after a null character", "{}\0a", "{}\0b"),
    "leading-zero": ("in a leading zero", "{}", "0{}"),
    "inner-zero": ("in a zero before their number", "e0{}", "e{}"),
    "decimal-point": ("as 1 does from 1.0", "{}", "{}.0"),
    "exponent": ("as 1e1 does from 10", "{}e1", "{}0"),
    "long-number": (
        "in a digit that no double holds",
        "{}0000000000000000000",
        "{}0000000000000000001",
    ),
    "last-character": ("in the last of many characters", "{}" + _LONG + "a", "{}" + _LONG + "b"),
    "middle-character": (
        "in the middle",
        "{}" + f"{_LONG[:35]}a{_LONG[:35]}",
        "{}" + f"{_LONG[:35]}b{_LONG[:35]}",
    ),
    "prefix": ("in that one goes on", "e{}", "e{}0"),
    "anagram": ("in the order of their letters", "ab{}", "ba{}"),
    "hash": ("in letters that have the same usual hash", "Aa{}", "BB{}"),
    "comma": ("after a comma", "e{},a", "e{},b"),
    "punctuation": ("after some punctuation", "{};|:/#a", "{};|:/#b"),
    "notation": ("after the signs of a token", "({}↓0)^a", "({}↓0)^b"),
    "quote": ("in a backslash before a quotation mark", 'e{}"', 'e{}\\"'),
    "prime": ("in a prime", "e{}", "e{}'"),
    "star": ("in the star of CPM", "e{}", "e{}*"),
    "dot": ("as the edges of a red spider do", "e{}.in", "e{}"),
}

# Names that mean something to a language, or to the protocol.
RESERVED = {
    "javascript": ("__proto__", "constructor", "length", "toString"),
    "missing-values": ("null", "undefined", "None", "NaN"),
    "directions": ("down", "up", "in", "out"),
    "falsy": ("0", " ", "false", "-1"),
    "indices": ("3", "2", "0", "1"),
}
