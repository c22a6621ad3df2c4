from tests.browser import chromium, screens

__all__ = ["chromium", "screens"]
