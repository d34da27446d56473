"""Reading tokens into boxes, as TeX would set them. Braces that print nothing group nothing."""

import re
from collections.abc import Sequence
from dataclasses import replace

from cav.errors import TooLarge
from cav.formulas.layout import spellings
from cav.formulas.layout.boxes import ROUND, BoxRow, Form, MathBox, split_at
from cav.formulas.layout.brackets import BREAK, NO_DELIMITER, paired, stack, without_layout
from cav.formulas.problems import DEEPEST, MOST_TOKENS, error_at
from cav.tex.tokens import Token

MOST_DIGITS = 1000
_DIGITS = frozenset("0123456789")
_LENGTH = r" ?-?[0-9.]+ ?(?:pt|em|ex|mm|cm|in|mu)"
_MULTISET = (
    r"\(? ?((\\!|\\m?kern ?-[0-9.]+ ?[a-z]{2}) ?)+\{?"
    r"(\\binom|\\genfrac\{?\(|[^{}()]*\\choose|\\begin\{p|\\left\( ?(\\genfrac|\\begin|\{[^{}]*\\atop))"
)
"""A binomial that negative space draws close to an opening bracket."""
_COMBINED = {":=": "=", "=:": "=", "...": r"\dots", ". . .": r"\dots", "<=": r"\le", ">=": r"\ge"} | {
    rf"\not{space}{sign}": negated
    for space in ("", " ")
    for sign, negated in {
        "=": r"\ne",
        r"\in": r"\notin",
        r"\equiv": r"\nequiv",
        "|": r"\nmid",
        r"\mid": r"\nmid",
    }.items()
}
"""Several tokens that print one symbol."""
_COMBINED_PATTERN = "|".join(re.escape(each) + "(?!fty|t)" * each.endswith("in") for each in _COMBINED)


def boxes_of(tokens: Sequence[Token]) -> BoxRow:
    """Return the boxes of a formula. Line breaks and wide spaces are still there, outside all brackets."""
    if len(tokens) > MOST_TOKENS:
        raise TooLarge(f"the formula has {len(tokens):,} tokens, and the limit is {MOST_TOKENS:,}")
    row = paired(_Builder(tokens).until(None, None))
    _refuse_depth(row, DEEPEST)
    return row


def _refuse_depth(row: BoxRow, allowed: int) -> None:
    for box in row:
        if allowed < 0:
            raise error_at(box.origin, f"the formula is nested more than {DEEPEST} deep", TooLarge)
        for inner in (*box.rows, box.sub or (), box.sup or ()):
            _refuse_depth(inner, allowed - 1)


class _Builder:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self._tokens = [token._replace(text=spellings.STANDARD.get(token.text, token.text)) for token in tokens]
        self._texts = [token.text for token in self._tokens]
        self._at = self._depth = 0
        self._is_upright = False

    def until(self, end: str | None, opener: Token | None) -> list[MathBox]:
        """Read up to and past a closing token. Delimiters are not paired yet."""
        boxes: list[MathBox] = []
        was_upright = self._is_upright
        while (text := self._peek()) != end:
            if text is None:
                assert opener
                raise error_at(opener.origin, f"this {opener.text} is not closed")
            if text in ("^", "_", "'"):
                self._attach_script(boxes)
            elif text in spellings.FONT_SWITCHES:
                switch = self._pop()
                letter = self._argument(switch)
                if self._peek() not in (end, "^", "_"):
                    raise error_at(switch.origin, f"put braces around {text} and its one letter")
                boxes.append(MathBox(Form.COMMAND, spellings.FONT_SWITCHES[text], switch.origin, (letter,)))
            else:
                boxes += self._next_boxes()
        self._at += 1
        self._is_upright = was_upright
        return boxes

    def _peek(self) -> str | None:
        """Return the next token that prints something."""
        while self._at < len(self._texts) and self._texts[self._at] in spellings.IGNORED:
            self._at += 1
        return self._texts[self._at] if self._at < len(self._texts) else None

    def _pop(self) -> Token:
        self._at += 1
        return self._tokens[self._at - 1]

    def _take(self, pattern: str, most: int = 30) -> str:
        """Read past the tokens whose text together matches a pattern, and return that text."""
        match = re.match(pattern, "".join(self._texts[self._at : self._at + most]))
        found, length = match[0] if match else "", 0
        while length < len(found):
            length += len(self._pop().text)
        return found

    def _next_boxes(self, *, is_argument: bool = False) -> list[MathBox]:
        self._depth += 1
        if self._depth > 2 * DEEPEST:  # A command and the braces of its argument each count.
            raise error_at(self._tokens[self._at].origin, f"the formula is nested more than {DEEPEST} deep", TooLarge)
        token = self._tokens[self._at]
        if token.text == "{":
            boxes = self._group(is_argument)
        elif is_argument and token.text in _DIGITS:
            boxes = [MathBox(Form.NUMBER, self._pop().text, token.origin)]
        elif not is_argument and (run := self._run_of_tokens(token)):
            boxes = [run]
        else:
            boxes = self._command(self._pop())
        self._depth -= 1
        return boxes

    def _run_of_tokens(self, token: Token) -> MathBox | None:
        """Read a number, an upright word, or a symbol that is typed as several tokens."""
        if token.text in _DIGITS or token.text == ".":
            thousands = r"[0-9]{1,3}(?:(?:\\,|\{,\})[0-9]{3})+(?![0-9^!.])|"
            if number := self._take(thousands + r"[0-9]*\.[0-9]+|[0-9]+", MOST_DIGITS + 1):
                if len(number) > MOST_DIGITS:
                    raise error_at(token.origin, f"a number has more than {MOST_DIGITS} digits", TooLarge)
                return MathBox(Form.NUMBER, re.sub(r"[^0-9.]", "", number), token.origin)
        if self._is_upright and (word := self._take("[A-Za-z][A-Za-z0-9]*")):
            return MathBox(Form.WORD, word, token.origin)
        if sign := self._take(_COMBINED_PATTERN, 6):
            return MathBox(Form.SYMBOL, _COMBINED[sign], token.origin)
        return None

    def _group(self, is_argument: bool) -> list[MathBox]:
        opener = self._pop()
        boxes = self.until("}", opener)
        if any(box.is_among(spellings.INFIXES) for box in boxes):
            boxes = list(paired(boxes))
        if is_argument or self._peek() not in ("^", "_", "'"):
            return boxes
        if len(boxes) > 1:
            boxes = list(paired(boxes))
        if len(boxes) > 1 and not boxes[-1].is_symbol("!"):
            raise error_at(opener.origin, "braces do not print, so the script stands on the last symbol: use brackets")
        if boxes and boxes[-1].sup is not None and self._peek() == "^":
            return [MathBox(Form.BRACKET, ROUND, opener.origin, (tuple(boxes),))]
        return boxes or [MathBox(Form.SYMBOL, "{}", opener.origin)]

    def _loose_argument(self, owner: Token) -> list[MathBox]:
        if self._peek() in (None, "}", "^", "_", "'", "&", BREAK, r"\end", r"\right", "$"):
            raise error_at(owner.origin, f"{owner.text} lacks an argument")
        return self._next_boxes(is_argument=True)

    def _argument(self, owner: Token) -> BoxRow:
        return without_layout(paired(self._loose_argument(owner)))

    def _raw_argument(self, owner: Token) -> str:
        """Read past an argument that is not mathematics."""
        if self._peek() is None:
            raise error_at(owner.origin, f"{owner.text} lacks an argument")
        start, depth = self._at, 0
        while self._at < len(self._texts):
            depth += {"{": 1, "}": -1}.get(self._pop().text, 0)
            if depth <= 0:
                return "".join(self._texts[start : self._at]).removeprefix("{").removesuffix("}").strip()
        raise error_at(owner.origin, f"the argument of {owner.text} is not closed")

    def _attach_script(self, boxes: list[MathBox]) -> None:
        sign = self._pop()
        follows_space = self._at > 1 and self._texts[self._at - 2] in spellings.SMALL_SPACES
        if not boxes or boxes[-1].is_among({BREAK, "&", r"\quad", r"\qquad", NO_DELIMITER}) or follows_space:
            if sign.text == "_":  # As in _2F_1.
                boxes.append(MathBox(Form.SYMBOL, "{}", sign.origin))
            elif not (boxes and follows_space):
                raise error_at(sign.origin, f"this {sign.text} stands on nothing")
        box = boxes[-1]
        if sign.text == "'":
            boxes[-1] = replace(box, primes=box.primes + 1)
            return
        if (box.sub if sign.text == "_" else box.sup) is not None:
            raise error_at(sign.origin, f"a second {sign.text} on one symbol needs braces")
        is_digit = self._peek() in _DIGITS
        script = self._argument(sign)
        if is_digit and re.match(r"[0-9](?![0-9]*\^)", "".join(self._texts[self._at : self._at + 9])):
            raise error_at(sign.origin, f"only the first digit after {sign.text} is in the script: use braces")
        if sign.text == "_":
            boxes[-1] = replace(box, sub=script or None)
        else:
            primes = next((i for i, each in enumerate(script) if not each.is_symbol(r"\prime")), len(script))
            boxes[-1] = replace(box, primes=box.primes + primes, sup=script[primes:] or None)

    def _command(self, token: Token) -> list[MathBox]:
        text = token.text
        box = MathBox(Form.SYMBOL, text, token.origin)
        if text in ("(", r"\left") and re.match(_MULTISET, "".join(self._texts[self._at : self._at + 50])):
            raise error_at(token.origin, "cav does not read a binomial in double brackets, which counts multisets")
        if text in ("}", r"\end"):
            raise error_at(token.origin, f"this {text} closes nothing")
        if text in ("$", r"\[", r"\]", r"\(", r"\)"):
            return []
        if text in spellings.SIZES or text in spellings.BARS:
            return self._delimiter(token)
        if text in spellings.OPERATOR_WORDS:
            return [replace(box, form=Form.WORD, text=text[1:])]
        if count := spellings.ARGUMENT_COUNTS.get(text):
            return [replace(box, form=Form.COMMAND, rows=tuple(self._argument(token) for _ in range(count)))]
        if text == r"\sqrt":
            degree = (without_layout(paired(self.until("]", self._pop()))),) if self._peek() == "[" else ()
            return [replace(box, form=Form.COMMAND, rows=(self._argument(token), *degree))]
        if text == r"\genfrac":
            return [self._general_fraction(token, box)]
        if text in spellings.STACKING:
            return self._annotated(token)
        if text == r"\substack":
            return [stack(box, _lines(self._loose_argument(token)))]
        if text == r"\begin":
            return self._environment(token, box)
        if text in spellings.TEXT:
            return self._text(token)
        if text in spellings.UPRIGHT:
            self._take(r"\*")
            was_upright, self._is_upright = self._is_upright, True
            boxes = self._loose_argument(token)
            self._is_upright = was_upright
            return [replace(each, form=Form.WORD) if each.is_letter and len(each.text) == 1 else each for each in boxes]
        return self._decoration(token, box)

    def _annotated(self, token: Token) -> list[MathBox]:
        """Read a range that is set under a word such as det, or a remark such as "def" or "?" over an = sign."""
        note, below = self._argument(token), self._argument(token)
        takes_range = len(below) == 1 and (below[0].form is Form.WORD or below[0].text in (r"\sum", r"\prod"))
        if takes_range and below[0].sub is None and token.text == r"\underset":
            return [replace(below[0], sub=note)]
        if (
            len(below) == 1
            and below[0].is_symbol("=")
            and re.fullmatch(r"def.*|[?!]+", "".join(box.text for box in note))
        ):
            return list(below)
        return [MathBox(Form.COMMAND, token.text, token.origin, (note, below))]

    def _decoration(self, token: Token, box: MathBox) -> list[MathBox]:
        """Read a command that changes only the spacing or the look. Any other token is a symbol."""
        text = token.text
        if text == r"\rm":
            self._is_upright = True
            return []
        if text in spellings.SMALL_SPACES:
            more = self._take(r"(?: ?(?:\\[ ;:]|~))+") if text != r"\," else ""
            return [replace(box, text=r"\quad")] if more else []
        if text in (r"\hspace", *spellings.IGNORED_WITH_ARGUMENT):
            self._take(r"\*")
            length = self._raw_argument(token)
            return [replace(box, text=r"\quad")] if text == r"\hspace" and not length.startswith("-") else []
        if text in (r"\kern", r"\mkern", r"\hskip", r"\mskip") and self._take(_LENGTH):
            return []
        if text in (r"\textcolor", *spellings.TRANSPARENT):
            if text == r"\textcolor":
                self._raw_argument(token)
            return self._group(False) if self._peek() == "{" else self._loose_argument(token)
        if text == r"\eqno":  # The rest of the display is its number.
            while self._peek() not in (None, "}", "$", r"\]", r"\end"):
                self._raw_argument(token)
            return []
        if text == BREAK:
            self._take(rf"\*?(?: ?\[{_LENGTH} ?\])?")
        return [box]

    def _delimiter(self, token: Token) -> list[MathBox]:
        size = token.text if token.text in spellings.SIZES else ""
        if size and self._peek() is None:
            raise error_at(token.origin, f"{size} lacks its delimiter")
        text = self._pop().text if size else token.text
        if text == ".":
            return [MathBox(Form.SYMBOL, NO_DELIMITER, token.origin)] if size == r"\right" else []
        if text in spellings.BARS:
            size, text = {"l": r"\bigl", "r": r"\bigr"}.get(spellings.BARS[text], size), "|"
        elif not re.fullmatch(r"[][()/<>]|\\[{}|]|\\[lr](floor|ceil|angle)|\\mid|\\setminus", text):
            raise error_at(token.origin, f"{size} lacks its delimiter")
        return [MathBox(Form.SYMBOL, {"<": r"\langle", ">": r"\rangle"}.get(text, text), token.origin, size=size)]

    def _general_fraction(self, token: Token, box: MathBox) -> MathBox:
        left, right, thickness, _ = (self._raw_argument(token) for _ in range(4))
        rows = (self._argument(token), self._argument(token))
        brackets = f"{left} {right}".strip()
        if re.fullmatch(r"0*\.?0+ ?[a-z]{2}|\\z@", thickness):
            return stack(box, rows, brackets)
        if brackets not in ("", ROUND):
            raise error_at(token.origin, f"cav does not read a fraction between {brackets}")
        fraction = MathBox(Form.COMMAND, r"\frac", token.origin, rows)
        return MathBox(Form.BRACKET, ROUND, token.origin, ((fraction,),)) if brackets else fraction

    def _environment(self, token: Token, box: MathBox) -> list[MathBox]:
        name = self._raw_argument(token)
        plain = name.removesuffix("*")
        if plain not in spellings.LINE_ENVIRONMENTS and plain not in spellings.TABLE_ENVIRONMENTS:
            raise error_at(token.origin, f"cav does not read the environment {name}")
        if plain in ("aligned", "alignedat", "gathered", "multlined", "array"):
            self._take(r"\[[tcb]\]")
        if plain in ("array", "subarray", "alignat", "alignedat"):
            self._raw_argument(token)
        boxes = self.until(r"\end", token)
        if self._raw_argument(token) != name:
            raise error_at(token.origin, f"the environment {name} is ended under another name")
        if plain in spellings.LINE_ENVIRONMENTS:
            is_cases = self._peek() == r"\right" and "." in self._texts[self._at + 1 : self._at + 2]
            return [stack(box, _lines(boxes))] if is_cases else boxes
        table = stack(box, _lines(boxes), " ".join(spellings.MATRIX_BRACKETS.get(plain, "")))
        return [replace(table, text="cases") if spellings.TABLE_ENVIRONMENTS[plain] == "cases" else table]

    def _text(self, token: Token) -> list[MathBox]:
        """Read the words of a text, and the formulas among them."""
        if self._peek() != "{":
            return [replace(box, form=Form.WORD) if box.is_letter else box for box in self._loose_argument(token)]
        self._pop()
        boxes: list[MathBox] = []
        words = depth = 0
        while (text := self._peek()) != "}" or depth:
            if text is None:
                raise error_at(token.origin, f"the argument of {token.text} is not closed")
            origin = self._tokens[self._at].origin
            if text in ("$", r"\("):
                boxes += self.until("$" if text == "$" else r"\)", self._pop())
            elif word := self._take("[A-Za-z0-9]*[A-Za-z][A-Za-z0-9]*"):
                boxes.append(MathBox(Form.WORD, word, origin))
                words += 1
            elif text in ("{", "}", r"\rm", *spellings.SMALL_SPACES):
                depth += {"{": 1, "}": -1}.get(self._pop().text, 0)
            else:
                boxes += self._next_boxes()
        self._pop()
        return [replace(box, form=Form.PROSE) if words > 1 and box.form is Form.WORD else box for box in boxes]


def _lines(boxes: Sequence[MathBox]) -> tuple[BoxRow, ...]:
    """Return the lines of a table that have something in them."""
    lines = (paired(line) for line in split_at(tuple(boxes), BREAK))
    return tuple(tuple(box for box in line if not box.is_symbol(r"\quad", r"\qquad")) for line in lines if line)
