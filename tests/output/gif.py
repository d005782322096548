"""Reads the frames of an animated GIF. Usage: gif.py FILE prints how many there are."""
import sys


def blocks(data, at):
    """The bytes of a chain of sub-blocks, and where it ends."""
    parts = []
    while data[at]:
        parts.append(data[at + 1:at + 1 + data[at]])
        at += 1 + data[at]
    return b"".join(parts), at + 1


def colours(data, at, flags):
    end = at + (6 << (flags & 7) if flags & 128 else 0)
    return [tuple(data[i:i + 3]) for i in range(at, end, 3)], end


def expand(packed, least):
    """LZW, with the least bit first."""
    roots = [bytes([i]) for i in range(1 << least)] + [b"", b""]
    table, last, bit, out = list(roots), None, 0, bytearray()
    while True:
        width = min(12, len(table).bit_length())
        code = int.from_bytes(packed[bit // 8:bit // 8 + 3], "little") >> bit % 8 & (1 << width) - 1
        bit += width
        if code == len(roots) - 1:
            return out
        if code == len(roots) - 2:
            table, last = list(roots), None
            continue
        word = table[code] if code < len(table) else last + last[:1]
        if last:
            table.append(last + word[:1])
        out += word
        last = word


def frames(path):
    """For each frame, a function that gives its rows of (red, green, blue)."""
    with open(path, "rb") as file:
        data = file.read()
    assert data[:6] == b"GIF89a"
    shared, at = colours(data, 13, data[10])
    found = []
    while data[at] != ord(";"):
        if data[at] == ord("!"):
            at = blocks(data, at + 2)[1]
            continue
        width = int.from_bytes(data[at + 5:at + 7], "little")
        own, start = colours(data, at + 10, data[at + 9])
        packed, at = blocks(data, start + 1)

        def rows(packed=packed, least=data[start], palette=own or shared, width=width):
            pixels = [palette[i] for i in expand(packed, least)]
            return [pixels[i:i + width] for i in range(0, len(pixels), width)]

        found.append(rows)
    return found


if __name__ == "__main__":
    print(len(frames(sys.argv[1])))
