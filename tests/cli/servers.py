"""Servers for the tests of fetch, all on 127.0.0.1: yaz's own, and mocks that can misbehave."""

import html
import http.server
import os
import socket
import socketserver
import subprocess
import threading
import time
from urllib.parse import parse_qsl, urlsplit

from catalogue import good

HOST = "127.0.0.1"
DROP = object()  # a script's answer: close the connection
STALL = object()  # another: stay silent until the client leaves

# A proxy of the machine's must not stand between a test and its server.
for variable in [name for name in os.environ if name.lower().endswith("_proxy")]:
    del os.environ[variable]


def start_ztest(folder):
    """yaz-ztest and its address. The caller ends it."""
    for _ in range(5):  # another program may take the port first
        with socket.create_server((HOST, 0)) as probe:
            port = probe.getsockname()[1]
        process = subprocess.Popen(
            ["yaz-ztest", "-T", "-v", "none", f"tcp:{HOST}:{port}"],
            cwd=folder, stderr=subprocess.DEVNULL,
        )
        while process.poll() is None:
            try:
                socket.create_connection((HOST, port)).close()
                return process, f"{HOST}:{port}"
            except ConnectionRefusedError:
                time.sleep(0.05)
    raise RuntimeError("yaz-ztest does not start")


class Mock(socketserver.ThreadingTCPServer):
    """Asks `script(request)` for each answer, and gives the right one where that is None."""

    daemon_threads = True

    def __init__(self, handler, hits, script, tls=None):
        super().__init__((HOST, 0), handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.hits = hits
        self.script = script or (lambda request: None)
        self.requests = []
        self.asked = threading.Event()
        self.host = f"{HOST}:{self.server_address[1]}"
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def answer(self, request):
        self.requests.append(request)
        self.asked.set()
        return self.script(request)

    def numbers(self, start, count):
        return range(start, min(start + count, self.hits + 1))

    def handle_error(self, request, client_address):
        """A client that has failed leaves in the middle of an answer."""

    def stop(self):
        self.shutdown()
        self.server_close()


# SRU

def comarc_xml(number, more=""):
    def field(tag, first, **subfields):
        content = "".join(f'<subfield code="{c}">{v}</subfield>' for c, v in subfields.items())
        return f'<datafield tag="{tag}" ind1="{first}" ind2=" ">{content}</datafield>'

    return (
        '<record xmlns="http://www.loc.gov/MARC21/slim">'
        + field("000", " ", x=number) + field("001", " ", a="n", b="a", c="m", d="0")
        + field("200", "1", a=f"Naslov št. {number}") + more + "</record>"
    )


def sru_diagnostic(uri, message="", details=""):
    uri = f"info:srw/diagnostic/1/{uri}" if isinstance(uri, int) else uri
    return (
        f'<diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/"><uri>{uri}</uri>'
        f"<details>{details}</details><message>{message}</message></diagnostic>"
    )


def sru_record(data, position=None, schema="info:srw/schema/1/comarc"):
    place = f"<s:recordPosition>{position}</s:recordPosition>" if position else ""
    return (
        f"<s:record><s:recordSchema>{schema}</s:recordSchema>"
        f"<s:recordData>{data}</s:recordData>{place}</s:record>"
    )


def sru_response(hits, records=(), diagnostic=None, more=""):
    """`records` are numbers, or what sru_record() gives."""
    items = "".join(sru_record(comarc_xml(r), r) if isinstance(r, int) else r for r in records)
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<s:searchRetrieveResponse '
        'xmlns:s="http://www.loc.gov/zing/srw/"><s:version>1.2</s:version>'
        + (f"<s:numberOfRecords>{hits}</s:numberOfRecords>" if hits is not None else "")
        + (f"<s:records>{items}</s:records>" if items else "")
        + more
        + (f"<s:diagnostics>{diagnostic}</s:diagnostics>" if diagnostic else "")
        + "</s:searchRetrieveResponse>"
    )


def http_answer(body, status=200, **headers):
    body = body.encode() if isinstance(body, str) else body
    headers = {"Content_Type": "text/xml", "Content_Length": len(body), **headers}
    lines = [f"{name.replace('_', '-')}: {value}" for name, value in headers.items()]
    return "\r\n".join([f"HTTP/1.1 {status} X", *lines, "", ""]).encode() + body


class HttpHandler(http.server.BaseHTTPRequestHandler):
    """A request is a dictionary of its parameters, and more. A script gives a body, or a whole
    answer as bytes."""

    protocol_version = "HTTP/1.1"

    def do_GET(self):
        parameters = dict(parse_qsl(urlsplit(self.path).query))
        request = dict(parameters, path=self.path, parameters=parameters, headers=self.headers,
                       authorization=self.headers["Authorization"], time=time.time(),
                       start=int(parameters.get("startRecord", 0)),
                       count=int(parameters.get("maximumRecords", 0)))
        answer = self.server.answer(request)
        if answer is STALL:
            self.rfile.read()
        if answer in (DROP, STALL):
            self.close_connection = True
            return
        answer = self.usual(request) if answer is None else answer
        answer = http_answer(answer) if isinstance(answer, str) else answer
        self.wfile.write(answer)
        self.close_connection = b"Connection: close" in answer

    def log_message(self, *words):
        pass


class SruHandler(HttpHandler):
    def usual(self, request):
        server = self.server
        return sru_response(server.hits, server.numbers(request["start"], request["count"]))


def sru_server(hits, script=None, tls=None):
    server = Mock(SruHandler, hits, script, tls)
    server.address = f"{'https' if tls else 'http'}://{server.host}/books"
    return server


# OAI-PMH

def oai_header(number, day, status=""):
    return (f"<header{status}><identifier>oai:x:{number}</identifier>"
            f"<datestamp>{day}</datestamp></header>")


def oai_record(number, data=None, day="2024-01-01"):
    data = comarc_xml(number) if data is None else data
    return f"<record>{oai_header(number, day)}<metadata>{data}</metadata></record>"


def oai_deleted(number, more="", day="2024-01-01"):
    return "<record>" + oai_header(number, day, ' status="deleted"') + more + "</record>"


def oai_response(content, asked=None, date="2024-03-10T12:00:00Z"):
    token = f' resumptionToken="{html.escape(asked)}"' if asked else ""
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><responseDate>{date}</responseDate>'
        f"<request{token}>http://x/oai</request>{content}</OAI-PMH>\n"
    )


def oai_page(records, token=None, **keywords):
    """`records` are numbers, or what oai_record() and oai_deleted() give."""
    items = "".join(oai_record(r) if isinstance(r, int) else r for r in records)
    if token is not None:
        items += f'<resumptionToken completeListSize="2">{html.escape(token)}</resumptionToken>'
    return oai_response(f"<ListRecords>{items}</ListRecords>", **keywords)


def oai_error(code, words="", **keywords):
    return oai_response(f'<error code="{code}">{words}</error>', **keywords)


def oai_identity(deleted="persistent", granularity="YYYY-MM-DDThh:mm:ssZ"):
    return oai_response(f"<Identify><deletedRecord>{deleted}</deletedRecord>"
                        f"<granularity>{granularity}</granularity></Identify>")


class OaiHandler(HttpHandler):
    """Its `hits` are a list of pages, each a list of records. A token is a page's number."""

    def usual(self, request):
        if request["verb"] == "Identify":
            return oai_identity()
        pages, asked = self.server.hits, request.get("resumptionToken")
        number = int(asked or 0)
        if not pages:
            return oai_error("noRecordsMatch")
        token = str(number + 1) if number + 1 < len(pages) else "" if asked else None
        return oai_page(pages[number], token, asked=asked)


def oai_server(pages, script=None):
    server = Mock(OaiHandler, pages, script)
    server.address = f"http://{server.host}/oai"
    return server


# Z39.50, in as much BER as Init, Search, Present and Close need

def base128(number):
    return (bytes(b | 0x80 for b in base128(number >> 7)) if number > 127 else b"") + bytes(
        [number & 127]
    )


def ber(first, tag, content):
    head = bytes([first | tag]) if tag < 31 else bytes([first | 31]) + base128(tag)
    size = len(content)
    return head + (bytes([size]) if size < 128 else b"\x84" + size.to_bytes(4, "big")) + content


def value(tag, content):
    return ber(0x80, tag, content.to_bytes(4, "big") if isinstance(content, int) else content)


def group(tag, *parts):
    return ber(0xA0, tag, b"".join(parts))


def z3950_oid(*arcs):
    return b"\x2a" + b"".join(map(base128, (840, 10003, *arcs)))


def read_ber(read):
    """The tag and the content of the next element. Lengths past 127 may be left open."""
    first = read(1)
    if not first:
        return None, b""
    tag = first[0] & 31
    if tag == 31:
        tag, byte = 0, 0x80
        while byte & 0x80:
            byte = read(1)[0]
            tag = tag << 7 | byte & 127
    size = read(1)[0]
    if size != 0x80:
        return tag, read(size if size < 128 else int.from_bytes(read(size & 127), "big"))
    content = b""
    while (inner := read_ber(read)) != (0, b""):
        content += value(*inner)
    return tag, content


def elements(content):
    rest = bytearray(content)

    def read(size):
        taken, rest[:size] = bytes(rest[:size]), b""
        return taken

    return dict(iter(lambda: read_ber(read), (None, b"")))


def bib1(code, addition):
    parts = (6, z3950_oid(4, 1)), (2, code.to_bytes(2, "big")), (26, addition.encode())
    return b"".join(ber(0, *part) for part in parts)


def z_init(accepted=True):
    return group(
        21, value(3, b"\0\xe0"), value(4, b"\0\xc0\x02"), value(5, 1 << 26), value(6, 1 << 26),
        value(12, bytes([accepted])),
    )


def z_search(hits, *more, succeeded=True):
    return group(23, value(23, hits), value(24, 0), value(25, 1), value(22, bytes([succeeded])),
                 *more)


def z_surrogate(code, addition):
    return (group(2, ber(0x20, 16, bib1(code, addition))),)


def z_present(records):
    """`records` are numbers, bytes, or what z_surrogate() gives."""
    def entry(record):
        if not isinstance(record, tuple):
            octets = good(record) if isinstance(record, int) else record
            record = (group(1, ber(0x20, 8, ber(0, 6, z3950_oid(5, 33)) + value(1, octets))),)
        return ber(0x20, 16, group(1, *record))

    entries = list(map(entry, records))
    return group(25, value(24, len(entries)), value(25, 0), value(27, 0), group(28, *entries))


def z_refusal(code, addition):
    return group(25, value(24, 0), value(25, 0), value(27, 5), group(130, bib1(code, addition)))


def z_close(words):
    return group(48, value(211, 1), value(3, words.encode()))


class Z3950Handler(socketserver.StreamRequestHandler):
    def handle(self):
        server = self.server
        while (apdu := read_ber(self.rfile.read))[0]:
            fields = elements(apdu[1])
            request = {
                "kind": {20: "init", 22: "search", 24: "present"}[apdu[0]],
                "bytes": apdu[1],
                "start": int.from_bytes(fields.get(30, b""), "big"),
                "count": int.from_bytes(fields.get(29, b""), "big"),
                "syntax": fields.get(104),
            }
            answer = server.answer(request)
            if answer is STALL:
                self.rfile.read()
            if answer in (DROP, STALL):
                return
            self.wfile.write(answer or {
                "init": z_init,
                "search": lambda: z_search(server.hits),
                "present": lambda: z_present(server.numbers(request["start"], request["count"])),
            }[request["kind"]]())


def z3950_server(hits, script=None):
    server = Mock(Z3950Handler, hits, script)
    server.address = f"{server.host}/books"
    return server
