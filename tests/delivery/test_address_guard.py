"""The guard, as a function of addresses. Nothing here opens a connection."""

from ipaddress import ip_address, ip_network

import pytest

from instructions.delivery.address_guard import Target, TargetError, permitted

NOT_PUBLIC = """
    127.0.0.1 127.9.9.9 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 224.0.0.1
    255.255.255.255 198.18.0.1 :: ::1 fe80::1 fe80::1%eth0 fc00::1 fec0::1 ff02::1 ::10.0.0.1
    ::ffff:127.0.0.1 ::ffff:10.0.0.1 64:ff9b::10.0.0.1 64:ff9b:1::1 2002:7f00:1:: 2001::1
"""


@pytest.mark.parametrize("address", NOT_PUBLIC.split())
def test_what_is_not_public_is_refused(address):
    assert not permitted(ip_address(address), [])


@pytest.mark.parametrize("address", ["11.1.1.1", "2600::1", "::ffff:11.1.1.1", "64:ff9b::11.1.1.1"])
def test_what_is_public_is_permitted(address):
    assert permitted(ip_address(address), [])


def test_the_operator_allows_only_what_is_listed():
    allowed = [ip_network("10.20.0.0/16")]
    assert permitted(ip_address("10.20.3.4"), allowed)
    assert not permitted(ip_address("10.21.3.4"), allowed)
    assert not permitted(ip_address("::1"), allowed)


@pytest.mark.parametrize(
    "url",
    [
        *("", "dispatch.test", "ftp://dispatch.test/", "http://", "http://[::1", "http://a..b/"),
        *("http://a.test:0/", "http://a.test:99999/", "http://me:word@a.test/"),
        *("http://a.test/a b", "http://a.test/\r\nHost: b", "http://a.test/\x00"),
        *("http://localhost/", "http://app.localhost./", "http://[::1]/", "http://10.0.0.1/"),
    ],
)
def test_a_bad_address_is_refused_as_it_is_typed(url):
    with pytest.raises(TargetError):
        Target.parse(url).check([])


def test_an_address_is_taken_apart():
    assert Target.parse("https://Bähn.test?a=1#b") == Target(True, "xn--bhn-qla.test", 443, "/?a=1")
