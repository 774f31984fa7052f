"""The Hand out page. It is loaded when it is first opened."""
