import pytest

from annograph_graphstore.server.overlapping import overlapped


@pytest.mark.parametrize("width", [1, 2, 5])
def test_results_keep_their_order_and_few_items_are_taken_ahead(width):
    items = iter(range(20))
    results = overlapped(str, items, width)
    assert next(results) == "0"
    assert next(items) == width + 1
    assert list(results) == [str(n) for n in range(1, 20) if n != width + 1]


def test_nothing_is_begun_after_a_failure():
    begun = []

    def work(item):
        begun.append(item)
        return 1 / item

    with pytest.raises(ZeroDivisionError):
        list(overlapped(work, [2, 0, 3, 4], 1))
    assert begun == [2, 0]
