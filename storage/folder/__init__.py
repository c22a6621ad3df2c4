"""A department's folder: policy.toml and the rosters, read as people save them."""

from storage.folder.problems import BadDepartment
from storage.folder.reading import load_department
from storage.folder.templates import DEFAULT_TEMPLATE, TEMPLATES, load_template, write_template

__all__ = ["DEFAULT_TEMPLATE", "TEMPLATES", "BadDepartment", "load_department", "load_template", "write_template"]
