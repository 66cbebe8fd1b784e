"""Pictures fit, zoom and pan; layers fold; the graph is laid out in the order of the text."""

from urllib.parse import urlencode

from playwright.sync_api import expect

OVERFLOW = "frame => frame.scrollWidth - frame.clientWidth"


def visit(page, where, **parameters):
    page.goto(f"/#/{where}?{urlencode(parameters)}")


def open_views(page):
    expect(page.locator(".view[open] svg").first).to_be_visible()
    return page.locator(".view[open]").evaluate_all("all => all.map(view => view.dataset.view)")


def test_only_the_layers_that_the_query_names_are_open(page, demo):
    for query, views in [
        ('cat="NP"', ["tree"]),
        ('tok ->dep[func="nsubj"] tok', ["arcs"]),
        ('lemma="ferry"', ["tokens"]),
        ('"ferry"', ["tree"]),
    ]:
        page.goto("about:blank")
        visit(page, "search", corpus="demo_harbour", q=query, open=1)
        assert open_views(page) == views, query


def test_a_picture_fits_zooms_and_pans(page, demo):
    page.set_viewport_size({"width": 360, "height": 700})
    visit(page, "text", corpus="demo_harbour")
    frame = page.locator("[data-view=tree] figure")
    expect(frame.locator("svg")).to_be_visible()
    fitted = frame.locator("svg").bounding_box()["width"]
    assert frame.evaluate(OVERFLOW) == 0
    frame.press("+")
    page.get_by_role("button", name="Zoom in").click()
    assert frame.locator("svg").bounding_box()["width"] > 2 * fitted
    before, box = frame.evaluate("f => f.scrollLeft"), frame.bounding_box()
    page.mouse.move(box["x"] + 100, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + 160, box["y"] + 20, steps=3)
    page.mouse.up()
    assert frame.evaluate("f => f.scrollLeft") == before - 60
    frame.press("0")
    assert frame.evaluate(OVERFLOW) == 0


def test_no_picture_of_a_rich_corpus_is_cropped(page, gentle):
    visit(page, "search", corpus=gentle, q='cat="NP"', open=1)
    assert open_views(page) == ["tree"]
    assert page.evaluate("document.documentElement.scrollHeight") < 2000
    while (closed := page.locator(".view:not([open]) > summary")).count():
        closed.first.click()
    expect(page.locator("[data-view=discourse] .flowing")).to_have_count(2)
    assert set(page.locator(".picture figure").evaluate_all(f"all => all.map({OVERFLOW})")) == {0}


def test_the_graph_has_tokens_in_order_and_structure_above(page, demo):
    visit(page, "graph", corpus="demo_harbour")
    tokens = page.locator(".network [data-kind=Terminal]")
    expect(tokens).to_have_count(7)
    boxes = [token.bounding_box() for token in tokens.all()]
    assert [box["x"] for box in boxes] == sorted(box["x"] for box in boxes)
    assert len({round(box["y"]) for box in boxes}) == 1
    phrases = page.locator(".network [data-kind=Nonterminal]").all()
    assert phrases
    assert all(phrase.bounding_box()["y"] < boxes[0]["y"] for phrase in phrases)
    tokens.last.click()
    hit = page.locator(".network [data-kind=HIT]").first
    expect(hit).to_be_attached()
    assert hit.bounding_box()["y"] > tokens.first.bounding_box()["y"]
