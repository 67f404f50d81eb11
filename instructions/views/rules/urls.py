"""Rulebooks, rules, signals and search."""

from django.urls import include, path

from . import pages, rulebooks, search, signals

_railroad = [
    path("search/", search.search, name="search"),
    path("signals/", signals.signals, name="signals"),
    path("rulebooks/<slug:rulebook>/", rulebooks.rulebook, name="rulebook"),
    path("rules/", rulebooks.rules, name="rules"),
    path(
        "rules/books/<slug:owner>/<slug:book>/", rulebooks.adopted_rulebook, name="adopted-rulebook"
    ),
    path("rules/items/<str:number>/", pages.item, name="item"),
    path("rules/terms/<str:term>/", pages.term, name="term"),
    path("rules/<str:number>/", pages.rule, name="rule"),
]

urlpatterns = [
    path("search/", search.search_all, name="search-all"),
    path("<slug:railroad>/", include(_railroad)),
]
