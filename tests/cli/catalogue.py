"""Small catalogues for the tests of convert, with records that are good, doubtful and bad."""

from harness import iso2709


def good(number, note="Note"):
    return iso2709(
        f"000 ## $x {number}",
        "001 ## $a n $b a $c m $d 0",
        f"200 1# $a Naslov št. {number}",
        f"300 ## $a {note}",
    )


def damaged(number):
    """A record that cannot be read: its directory and its field terminators are gone."""
    raw = good(number)
    base = int(raw[12:17])
    return raw[:24] + b"?" * (base - 24) + raw[base:].replace(b"\x1e", b"?")


def lines(number, *more):
    """A good record in line notation, with further lines."""
    fields = [f"000    $x {number}", "001    $a n $b a $c m $d 0", f"200 1  $a Naslov {number}"]
    return "\n".join([*fields, *more, "", ""])


def doubtful(number, text="no subfield mark"):
    """A record in line notation that converts with one warning, bad-line."""
    return lines(number, f"300    {text}")


def too_long(number):
    """A record in line notation that reads well, but that ISO 2709 cannot hold."""
    return lines(number, *["330    $a " + "x" * 9000] * 12)


def unreadable(number):
    """A record in line notation that is rejected as bad-line."""
    return lines(number, "not a field")


def ids(records):
    return [int(record.values("000", "x")[0]) for record in records]
