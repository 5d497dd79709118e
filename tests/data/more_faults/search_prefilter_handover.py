"""A first-letter filter that gives up after 50 false alarms, and hands over one place too late."""

from functools import partial


def find_all(text, pattern, mended):
    found, alarms = [], 0
    at = text.find(pattern[0])
    while at >= 0:
        if alarms >= 50 and at < 8 * alarms:
            rest = range(at if mended else at + 1, len(text))
            return found + [i for i in rest if text.startswith(pattern, i)]
        if text.startswith(pattern, at):
            found.append(at)
        else:
            alarms += 1
        at = text.find(pattern[0], at + 1)
    return found


faulty = partial(find_all, mended=False)
fixed = partial(find_all, mended=True)
