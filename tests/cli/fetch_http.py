"""marcwalk fetch over HTTP: certificates, proxies, redirects, compression and waiting."""

import gzip
import shutil
import ssl
import subprocess
import tempfile
import time
import unittest
import zlib
from email.utils import formatdate
from pathlib import Path

from fetching import Fetch, at, together
from harness import main, records
from servers import HOST, http_answer, sru_response, sru_server

LOGIN = {"MARCWALK_USER": "knjiznica", "MARCWALK_PASSWORD": "g3slo"}


def pointing(status, place):
    """A script that redirects /books to `place`, with the same parameters."""
    def script(request):
        if request["path"].startswith("/books"):
            return http_answer("", status, Location=request["path"].replace("/books", place, 1))
        return None

    return script


@unittest.skipUnless(shutil.which("openssl"), "openssl is missing")
class Certificates(Fetch):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.files, cls.contexts = {}, {}
        for name, holder in ("ours", f"IP:{HOST}"), ("other", "DNS:other.invalid"):
            certificate, key = (Path(folder.name, name + end) for end in (".pem", ".key"))
            subprocess.run(
                ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                 "ec_paramgen_curve:prime256v1", "-nodes", "-days", "2", "-subj", f"/CN={name}",
                 "-addext", f"subjectAltName={holder}", "-out", certificate, "-keyout", key],
                check=True, capture_output=True)
            cls.files[name] = certificate
            cls.contexts[name] = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            cls.contexts[name].load_cert_chain(certificate, key)

    def secure(self, name):
        return self.serve(sru_server, 2, tls=self.contexts[name])

    def test_a_good_one(self):
        self.assertEqual(self.fetched(self.secure("ours"), "--cacert", self.files["ours"]), [1, 2])

    def test_a_bad_one_gets_no_request_and_no_second_try(self):
        for name, options in (
            ("ours", []),
            ("ours", ["--cacert", self.files["other"]]),
            ("other", ["--cacert", self.files["other"]]),
        ):
            server = self.secure(name)
            said = self.failure(server, *options, retries=2, env=LOGIN)
            self.assertRegex(said, "certificate cannot be verified .*--cacert FILE.*--insecure\n")
            self.assertEqual(server.requests, [])

    def test_insecure(self):
        self.assertEqual(self.fetched(self.secure("other"), "--insecure"), [1, 2])

    def test_it_is_verified_after_a_redirect_too(self):
        old = self.serve(sru_server, 2, pointing(301, self.secure("ours").address))
        self.assertIn("cannot be verified", self.failure(old))
        self.assertEqual(self.fetched(old, "--cacert", self.files["ours"]), [1, 2])

    def test_a_file_that_holds_none(self):
        self.write("ca.pem", "nothing")
        self.assertIn("PEM", self.failure(self.secure("ours"), "--cacert", "ca.pem"))


class Proxies(Fetch):
    def test_the_variables_are_obeyed(self):
        proxy, server = self.serve(sru_server, 2), self.serve(sru_server, 3)
        env = {"http_proxy": f"http://{proxy.host}"}
        self.assertEqual(self.fetched(server, env=env), [1, 2])
        self.assertTrue(proxy.requests[0]["path"].startswith(server.address))
        self.assertEqual(self.fetched(server, env={**env, "no_proxy": HOST}), [1, 2, 3])

    def test_one_that_is_down_is_named_without_its_password(self):
        host = self.closed_port()
        said = self.failure(self.serve(sru_server, 1), env={"http_proxy": f"http://u:g3slo@{host}"})
        self.assertIn("port " + host.partition(":")[2], said)
        self.assertNotIn("g3slo", said)


class Redirects(Fetch):
    def test_every_kind_is_followed_with_the_password_on_the_same_host(self):
        for status, place in (301, "/new"), (302, "ok"), (303, "/new"), (307, "/a"), (308, "/b"):
            server = self.serve(sru_server, 2, pointing(status, place))
            self.assertEqual(self.fetched(server, env={**LOGIN, "MARCWALK_TOKEN": "t0k"}), [1, 2])
            self.assertEqual([bool(r["authorization"]) for r in server.requests], [True, True])

    def test_another_host_gets_no_password(self):
        new = self.serve(sru_server, 2)
        old = self.serve(sru_server, 2, pointing(302, new.address))
        self.assertEqual(self.fetched(old, "--page-size", 1, env=LOGIN), [1, 2])
        self.assertEqual([bool(r["authorization"]) for r in old.requests], [True, True])
        self.assertEqual([r["authorization"] for r in new.requests], [None, None])
        new.script = lambda request: http_answer("Who?", 401)
        self.assertIn("given no password: Who?", self.failure(old, env=LOGIN))

    def test_another_host_gets_no_parameter_that_may_be_a_key(self):
        new = self.serve(sru_server, 2)
        old = self.serve(sru_server, 2, pointing(302, new.address))
        self.assertIn("if you trust it", self.failure(old.address + "?key=s3cr%2Bt"))
        self.assertEqual(new.requests, [])
        self.assertEqual(self.fetched(old.address + "?recordPacking=string"), [1, 2])

    def test_only_to_http_and_https(self):
        local, other = self.write("answer.xml", sru_response(1, [1])), self.serve(sru_server, 1)
        for place in local.as_uri(), f"ftp://{other.host}/answer.xml":
            server = self.serve(sru_server, 1, at(1, http_answer("", 302, Location=place)))
            self.assertIn("neither http nor https", self.failure(server, retries=2))
            self.assertEqual(len(server.requests), 1)

    def test_a_loop(self):
        server = self.serve(sru_server, 1, pointing(302, "/books"))
        self.assertIn("more than 10 redirects", self.failure(server, retries=2))
        self.assertEqual(len(server.requests), 11)


class Bodies(Fetch):
    BODY = sru_response(2, [1, 2])

    def answering(self, answer):
        return self.serve(sru_server, 2, at(1, answer))

    def test_the_ways_to_send_one(self):
        body = self.BODY.encode()
        bare = self.BODY.partition("\n")[2]
        soap = f'<e:Envelope xmlns:e="urn:e"><e:Body>{bare}</e:Body></e:Envelope>'
        for answer in (
            http_answer(gzip.compress(body), Content_Encoding="gzip"),
            http_answer(zlib.compress(body), Content_Encoding="deflate"),
            b"HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n" + http_answer(body),
            b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n"
            % (len(body), body),
            http_answer(body, Content_Type="Text/XML"),
            http_answer(body, Content_Type="text/html; charset=ISO-8859-1"),
            http_answer(body, X_Long="x" * 20000),
            http_answer(b"\xef\xbb\xbf\n" + body + b"<br>Notice: done"),
            http_answer(bare.encode("iso-8859-2"), Content_Type='text/xml; Charset="ISO-8859-2"'),
            http_answer(self.BODY.replace("UTF-8", "UTF-16").encode("utf-16")),
            http_answer(soap),
        ):
            with self.subTest(answer[:120]):
                got = records(self.fetch(self.answering(answer), "--strict").stdout)
                self.assertEqual([r.values("200", "a") for r in got],
                                 [["Naslov št. 1"], ["Naslov št. 2"]])

    def test_it_asks_for_compression_and_names_itself(self):
        server = self.serve(sru_server, 1)
        self.fetch(server)
        headers = server.requests[0]["headers"]
        self.assertIn("gzip", headers["Accept-Encoding"])
        self.assertRegex(headers["User-Agent"], r"^marcwalk/\d")

    def test_half_a_compressed_stream(self):
        packed = gzip.compress(self.BODY.encode())
        answer = http_answer(packed[:len(packed) * 3 // 4], Content_Encoding="gzip")
        self.assertIn("cut short", self.failure(self.answering(answer)))

    def test_unpacking_is_bounded(self):
        packer = zlib.compressobj()
        block = packer.compress(b" " * 2**20) + packer.flush(zlib.Z_FULL_FLUSH)
        again = packer.compress(b" " * 2**20) + packer.flush(zlib.Z_FULL_FLUSH)
        server = self.answering(http_answer(block + again * 2000, Content_Encoding="deflate"))
        self.assertIn("limit of 128 MiB", self.failure(server, retries=2))
        self.assertEqual(len(server.requests), 1)


class Waiting(Fetch):
    def test_both_forms_of_retry_after(self):
        def wait(status, spell):
            due = []

            def script(request):
                if due:
                    return None
                due.append(int(request["time"]) + 3)
                return http_answer("Busy", status, Retry_After=spell(due[0]))

            server = self.serve(sru_server, 1, script)
            self.assertEqual(self.fetched(server), [1])
            self.assertGreaterEqual(server.requests[1]["time"], due[0])

        together(wait, [(503, lambda due: 3), (429, lambda due: formatdate(due, usegmt=True))])

    def test_a_date_that_has_passed(self):
        busy = http_answer("", 503, Retry_After=formatdate(time.time() - 3600, usegmt=True))
        self.assertEqual(self.fetched(self.serve(sru_server, 1, at(1, busy, 1))), [1])


if __name__ == "__main__":
    main()
