"""Django's template engine, with no character left in a page that could turn 15 into 51."""

from typing import Any

from django.http import HttpRequest
from django.template.backends.django import DjangoTemplates, Template
from django.utils.safestring import SafeString

from instructions.domain.text.characters import without_overrides


class CrewTemplates(DjangoTemplates):
    """The desk's templates are left alone, so that its forms give back what was stored."""

    def get_template(self, template_name: str) -> Template:
        found = super().get_template(template_name)
        for_desk = template_name.startswith(("admin/", "django/forms/"))
        return found if for_desk else _CrewTemplate(found.template, self)


class _CrewTemplate(Template):
    def render(self, context: Any = None, request: HttpRequest | None = None) -> SafeString:
        return SafeString(without_overrides(super().render(context, request)))
