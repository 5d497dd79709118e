"""Shift-And search on one 64-bit word; the rest of a long pattern is compared directly."""

WORD = 64


def _search(text, pattern, bug):
    head = pattern[:WORD]
    masks = {}
    for i, c in enumerate(head):
        masks[c] = masks.get(c, 0) | 1 << i
    resume = len(head) + 1 if bug else len(head)  # first index that the word does not cover
    rest, accept = pattern[resume:], 1 << len(head) - 1
    found, state = [], 0
    for i, c in enumerate(text):
        state = (state << 1 | 1) & masks.get(c, 0)
        at = i + 1 - len(head)
        if state & accept and at + len(pattern) <= len(text):
            if text[at + resume : at + len(pattern)] == rest:
                found.append(at)
    return found


def faulty(text, pattern):
    return _search(text, pattern, True)


def fixed(text, pattern):
    return _search(text, pattern, False)
