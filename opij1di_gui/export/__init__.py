"""Pictures, handouts and slides. This module itself loads no Qt, so that the command line can name them."""

PICTURE_KINDS = (".pdf", ".png", ".svg")
RUN_KINDS = (".gif", ".pdf")
PAGE_KINDS = ("overview", "machines", "jobs")
CHANGED_PAGES = "changed"
PAPERS = ("a4", "letter")
