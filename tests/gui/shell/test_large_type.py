"""Pages are made when they are first wanted, which may be while presenting."""

from support.instances import instance


def test_why_not_is_in_large_type_when_it_is_first_opened_in_present(app):
    app.open(instance(3, [3, 3, 3, 4]))
    app.press("F5")
    view = app.window.algorithm
    app.click(view.modes.buttons["demand"])
    plot = view.demand.plot
    assert view.demand.caption.font().pointSizeF() == plot.font().pointSizeF() == view.font().pointSizeF()
    assert view.font().pointSizeF() > app.window.font().pointSizeF()
    ticks = plot.plots[0].getAxis("left").style["tickFont"]
    assert ticks.resolve(app.window.font()).pointSizeF() == view.font().pointSizeF()
    assert not plot.key.geometry().intersects(plot.canvas.geometry())


def test_so_is_the_lesson(app):
    app.press("F5", "Ctrl+4")
    assert app.window.lesson.algorithm.font().pointSizeF() > app.window.font().pointSizeF()
