import pytest

from instructions.domain.memo import remember


@pytest.mark.parametrize("value", ["text", False, [], ()])
def test_a_value_is_made_once_for_each_key(value):
    memo, made = {}, []

    def make():
        made.append(value)
        return value

    assert [remember(memo, key, make) for key in "aab"] == [value] * 3
    assert len(made) == 2
    assert memo == {"a": value, "b": value}


def test_a_memo_with_a_limit_never_outgrows_it():
    memo = {}
    for number in range(10):
        assert remember(memo, number, number.__str__, limit=3) == str(number)
        assert number in memo
        assert len(memo) <= 3


def test_a_failure_is_not_remembered():
    memo = {}
    with pytest.raises(ZeroDivisionError):
        remember(memo, "a", lambda: 1 / 0)
    assert remember(memo, "a", lambda: 1) == 1
