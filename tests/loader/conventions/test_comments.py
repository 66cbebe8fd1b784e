from annograph_loader.conventions.comments import parse_comments


def test_an_address_in_a_comment_is_no_annotation_name():
    lines = ["#\thttp://example.org/a?id=3\t[2010-07-04]", "# source = http://example.org/?id=4"]
    assert parse_comments(lines)[0] == {
        "comment": "http://example.org/a?id=3 [2010-07-04]",
        "source": "http://example.org/?id=4",
    }
