"""The two ways in which a delivery fails."""


class Temporary(Exception):
    """The same request may work later."""

    def __init__(self, code: str, *, wait: float = 0, in_doubt: bool = False, answered: bool = False) -> None:
        super().__init__(code)
        self.code = code
        self.wait = wait  # seconds for which the service asked to be left alone
        self.in_doubt = in_doubt  # it may have arrived all the same
        self.answered = answered  # the service is up and broke on this request, so the message may be the cause


class Permanent(Exception):
    """The same request will never work. Something else may."""

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.code = code
