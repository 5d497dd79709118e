"""Families for `search`."""

import string
from random import Random

from verify.differential.domain import LAST_LETTER, Domain
from verify.differential.families.sizes import near_threshold
from verify.targets.target import Arguments

_UNUSUAL = (
    "\0\x01a",  # Terminators, and the padding of tables.
    "#$|\0^@",  # Separators put between a pattern and its text.
    ".*?\\[(+a",  # Wildcards and regular expressions.
    "\n\r \ta",
    "aAbB",
    "01-,",
    "\x7f\x80\xff\xfea",  # The sign of a byte.
    "e\u0301\xe9\xdfs\u0130i",  # Normal forms and case folding.
    "\uffff\U00010000\U0001f600\U0001f601\ufeffa",  # Two UTF-16 units.
    "\U0010ffff\U0010fffe\0",  # Sums of squares that no float holds.
)
_HASH_BASES = (1, 2, 10, 26, 31, 31, 33, 37, 53, 101, 127, 128, 131, 256, 256, 257, 65536, 65599)
_HASH_MODULI = (11, 13, 97, 101, 251, 256, 997, 1009, 10007, 65521, 65536)


def uniform(random: Random, domain: Domain, size: int) -> Arguments:
    """Random words over a few letters, often with the pattern cut from the text."""
    letters = _alphabet(random, domain)
    text, length = _word(random, letters, size), _pattern_length(random, size)
    start = random.randint(0, size - length)
    cut = text[start : start + length]
    return text, cut if random.getrandbits(1) else _word(random, letters, length)


def ends(random: Random, domain: Domain, size: int) -> Arguments:
    """A match at an end or across a block boundary, one cut short, and a text that is too short."""
    letters = _alphabet(random, domain)
    pattern = _pattern(random, letters, _pattern_length(random, size))
    room = size - len(pattern)
    filler = _word(random, random.choice((letters, letters[-1], "z")), room)
    boundary = near_threshold(random, 1, size) - random.randint(0, len(pattern))
    at = random.choice((0, room, min(room, max(0, boundary))))
    cut = random.randint(1, len(pattern))
    planted = filler[:at] + pattern + filler[at:]
    wrapped = pattern[cut:] + filler + pattern[:cut]  # A cyclic convolution would match this.
    short = (pattern, pattern[:cut], pattern[-cut:], filler + pattern[:cut], wrapped)
    return planted if random.getrandbits(1) else random.choice(short), pattern


def periodic(random: Random, domain: Domain, size: int) -> Arguments:
    """Powers of a short word, and Fibonacci words, with a few letters changed."""
    letters = _alphabet(random, domain)
    length = _pattern_length(random, size)
    source = random.choice((_power, _power, _fibonacci))(random, letters, 2 * size)
    start = random.choice((0, random.randrange(size)))
    text, pattern = source[:size], source[start : start + length]
    for _ in range(random.choice((0, 0, 1, 2, 5))):
        text = _mutate(random, letters, text)
    return text, _mutate(random, letters, pattern) if random.random() < 0.3 else pattern


def borders(random: Random, domain: Domain, size: int) -> Arguments:
    """Patterns that overlap themselves in several ways, in a text of their own pieces."""
    letters = _alphabet(random, domain)
    pattern = _pattern(random, letters, _pattern_length(random, size))
    m = len(pattern)
    shifts = [k for k in range(1, min(m, 4096)) if pattern.startswith(pattern[k:])] or [m]

    def piece() -> str:
        cut = random.randint(1, m)
        overlap = pattern + pattern[m - random.choice(shifts) :]
        return random.choice(
            (pattern, overlap, pattern[:cut], pattern[-cut:], random.choice(letters))
        )

    return _text(random, [piece() for _ in range(random.choice((3, 8, 24)))], size), pattern


def near_misses(random: Random, domain: Domain, size: int) -> Arguments:
    """Copies of the pattern with one letter changed, dropped or moved, beside true ones."""
    letters = _alphabet(random, domain)
    pattern = _pattern(random, letters, _pattern_length(random, size))

    def miss() -> str:
        i, j = sorted(_position(random, len(pattern)) for _ in "ij")
        moved = pattern[:i] + pattern[i + 1 : j + 1] + pattern[i] + pattern[j + 1 :]
        dropped = pattern[:i] + pattern[i + 1 :]
        changed = _mutate(random, letters + "z", pattern)
        return random.choice((changed, changed, changed, moved, dropped, pattern[::-1]))

    return _text(random, [pattern, miss(), miss(), miss()], size), pattern


def collisions(random: Random, domain: Domain, size: int) -> Arguments:
    """Different words with equal hashes: Thue-Morse words, and letters traded against a base."""
    letters = _alphabet(random, domain) + "z"
    length = _pattern_length(random, size)
    if random.random() < 0.4:  # These collide modulo 2^k for every odd base.
        length = 1 << max(0, size.bit_length() - random.choice((1, 1, 2)))
        parities = [i.bit_count() % 2 for i in range(length)]
        pattern, twin = ("".join(letters[p ^ flip] for p in parities) for flip in (0, 1))
        return _text(random, [twin, twin, pattern], size), pattern
    pattern = _word(random, letters, length)
    at = _position(random, max(1, length - 1))

    def twin_by(first: int, second: int) -> str:
        codes = [ord(c) + d for c, d in zip(pattern[at:], (first, second), strict=False)]
        fits = all(_is_letter(code, domain) for code in codes)
        return pattern[:at] + "".join(map(chr, codes)) + pattern[at + 2 :] if fits else pattern

    trades = [(-1, base) for base in _HASH_BASES] + [(q, 0) for q in _HASH_MODULI]
    twins = [twin_by(*trade[:: random.choice((1, -1))]) for trade in random.sample(trades, 8)]
    return _text(random, twins, size), pattern


def large_alphabet(random: Random, domain: Domain, size: int) -> Arguments:
    """Hundreds of different letters, so that shifts are long and tables overflow."""
    last = min(LAST_LETTER[domain.letters], random.choice((0x7F, 0xFF, 0x7FF, 0xD7FF)))
    letters = "".join(map(chr, random.sample(range(last + 1), min(last, size + 1, 4096))))
    length = _pattern_length(random, size)
    pattern = (letters * (length // len(letters) + 1))[:length]
    filler = _word(random, letters, random.randint(1, length))
    return _text(random, [pattern, filler, _mutate(random, letters, pattern)], size), pattern


FAMILIES = (uniform, ends, periodic, borders, near_misses, collisions, large_alphabet)


def _alphabet(random: Random, domain: Domain) -> str:
    """A few plain letters, or unusual ones, or ones that share a slot in a small table."""
    match random.randrange(8):
        case 0 | 1:
            group = random.choice(_UNUSUAL)
            codes = [ord(c) for c in random.sample(group, random.randint(2, len(group)))]
        case 2:
            code = random.choice((ord("a"), random.randrange(128)))
            gap = 1 << random.choice((5, 6, 7, 8, 8, 8, 16))
            codes = random.sample((code, code + gap, code + 1), 3)
        case _:
            return string.ascii_lowercase[: random.choice((2, 2, 2, 3, 3, 4, 26))]
    return "".join(chr(code) for code in codes if _is_letter(code, domain)) or "ab"


def _is_letter(code: int, domain: Domain) -> bool:
    return 0 <= code <= LAST_LETTER[domain.letters] and not 0xD800 <= code <= 0xDFFF


def _pattern_length(random: Random, size: int) -> int:
    longest = random.choice((size, size // 2, size // 3, size // 4, 4, 12, 72))
    return near_threshold(random, 1, max(1, min(size, longest)))


def _position(random: Random, length: int) -> int:
    inner = near_threshold(random, 1, length) - 1
    return random.choice((0, length - 1, inner, length - 1 - inner, random.randrange(length)))


def _word(random: Random, letters: str, length: int) -> str:
    return "".join(random.choices(letters, k=length))


def _power(random: Random, letters: str, length: int) -> str:
    period = random.choice((1, 2, 3, random.randint(1, 9), random.randint(1, max(1, length // 4))))
    return (_word(random, letters, period) * (length // period + 1))[:length]


def _fibonacci(random: Random, letters: str, length: int) -> str:
    """A standard Sturmian word; Fibonacci's has the longest chains of borders."""
    shorter, longer = letters[-1], letters[0]
    while len(longer) < length:
        shorter, longer = longer, longer * random.choice((1, 1, 1, 2)) + shorter
    return longer[:length]


def _nested(random: Random, letters: str, length: int) -> str:
    """A word w x w whose border w is built in the same way."""
    if length <= 2:
        return _word(random, letters, length)
    border = _nested(random, letters, random.randint(max(1, length // 4), length // 2))
    return border + _word(random, letters, length - 2 * len(border)) + border


def _pattern(random: Random, letters: str, length: int) -> str:
    pattern = random.choice((_word, _power, _fibonacci, _nested, _nested))(random, letters, length)
    return _mutate(random, letters, pattern) if random.random() < 0.25 else pattern


def _mutate(random: Random, letters: str, word: str) -> str:
    at = _position(random, len(word))
    return word[:at] + random.choice(letters.replace(word[at], "") or "z") + word[at + 1 :]


def _text(random: Random, pieces: list[str], size: int) -> str:
    pieces = [piece for piece in pieces if piece]
    count = 2 + 2 * size * len(pieces) // sum(map(len, pieces))
    return "".join(random.choices(pieces, k=count))[:size]
