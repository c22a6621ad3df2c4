"""The tables stay as they are, but their JSON rows may hold values that 0.1.0 would take for damage.

The new revision makes the first start keep a backup, and makes 0.1.0 refuse the database with the true reason.
"""

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    """Every new field has a default, so no row needs rewriting."""
