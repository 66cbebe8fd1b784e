import threading
import time

import pytest

from annograph_cypher.errors import QueryError
from annograph_cypher.guard import forbidden_part
from annograph_graphstore.errors import QueryStopped, QueryTimeout
from annograph_graphstore.reading import console

ENDLESS = "UNWIND range(1, 99999) AS a UNWIND range(1, 99999) AS b WITH a WHERE a < 0 RETURN a"
CALLABLES = ["db.labels", "dbms.listConfig", "apoc.load.json"]


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("LOAD CSV FROM $x AS row RETURN row", "LOAD CSV"),
        ("load/* */csv FROM $x AS row RETURN row", "LOAD CSV"),
        ("LOAD // '\nCSV FROM $x AS row RETURN row", "LOAD CSV"),
        ("\\u004cOAD\u00a0CSV FROM $x AS row RETURN row", "LOAD CSV"),
        ("WITH 1. AS x, 1 + 1. LOAD CSV FROM $x AS row RETURN row", "LOAD CSV"),
        ("WITH '/*' AS a LOAD CSV FROM $x AS row RETURN '*/'", "LOAD CSV"),
        ("RETURN [x IN [1] | EXISTS { LOAD CSV FROM $x AS row RETURN row }]", "LOAD CSV"),
        ("SHOW USERS", "SHOW"),
        ("CYPHER 5 TERMINATE TRANSACTIONS 'x'", "TERMINATE"),
        ("USE system RETURN 1", "USE"),
        ("CALL `dbms` . /**/ listConfig()", "dbms.listConfig"),
        ("RETURN `apoc.load`.json($x)", "apoc.load.json"),
        ("CALL db.labels()", None),
        ("MATCH (t {tok: 'LOAD CSV', lemma: \"show it\"}) RETURN t.use AS use // SHOW USERS", None),
        ("MATCH (t) WHERE t.show IS NULL RETURN t.`load csv`", None),
    ],
)
def test_what_reaches_beyond_the_graph_is_found(text, part):
    assert forbidden_part(text, CALLABLES) == part


@pytest.mark.parametrize("text", ["CREATE (:Intruder)", "CALL dbms.listConfig()", "SHOW USERS"])
def test_the_browsers_console_only_reads(store, text):
    with pytest.raises(QueryError):
        console.run_read_only(store, text)


def test_a_row_limit_stops_the_query(store):
    text = "UNWIND range(1, 99999) AS a UNWIND range(1, 99999) AS b RETURN b"
    assert [record["b"] for record in console.run_read_only(store, text, limit=2)] == [1, 2]


def test_a_time_limit_stops_the_query(store):
    with pytest.raises(QueryTimeout):
        console.run(store, ENDLESS, timeout=0.2)


def test_a_job_can_be_cancelled(store):
    def cancel():
        while not store.cancel("the job"):
            time.sleep(0.05)

    threading.Thread(target=cancel, daemon=True).start()
    with pytest.raises(QueryStopped, match="stopped"):
        console.run(store, ENDLESS, timeout=60, job="the job")
