from django.urls import URLPattern, URLResolver, include, path, re_path
from django.views.decorators.csrf import csrf_exempt
from django.views.generic import RedirectView

from . import base
from .views import (
    bulletins,
    docs,
    entries,
    exports,
    feed,
    railroads,
    rulebooks,
    search,
    speeds,
    subdivisions,
    workflow,
)

app_name = "api"

_subdivision: list[URLPattern] = [
    path("", subdivisions.SubdivisionView.as_view(), name="subdivision"),
    path("speed/", speeds.SpeedView.as_view(), name="speed"),
    path("changes/", subdivisions.ChangesView.as_view(), name="changes"),
    path("export/", exports.SubdivisionExportView.as_view(), name="export-subdivision"),
    path("profile/", speeds.ProfileView.as_view(), name="profile"),
    *(
        path(f"{name}/", view.as_view(), name=f"list-{name}")
        for name, view in entries.VIEWS.items()
    ),
]

_bulletin = [
    path("", bulletins.BulletinView.as_view(), name="bulletin"),
    path("checks/", workflow.ChecksView.as_view(), name="checks"),
    path("ask-approval/", workflow.AskApprovalView.as_view(), name="ask-approval"),
    path("approve/", workflow.ApproveView.as_view(), name="approve"),
    path("publish/", workflow.PublishView.as_view(), name="publish"),
    path("void/", workflow.VoidView.as_view(), name="void"),
    path("void/approve/", workflow.ApproveVoidView.as_view(), name="approve-void"),
    path("lines/<int:line>/void/", workflow.VoidLineView.as_view(), name="void-line"),
    path(
        "lines/<int:line>/void/approve/",
        workflow.ApproveLineVoidView.as_view(),
        name="approve-line",
    ),
]

_railroad: list[URLPattern | URLResolver] = [
    path("subdivisions/", subdivisions.SubdivisionsView.as_view(), name="subdivisions"),
    path("", railroads.OneRailroadView.as_view(), name="railroad"),
    path("bulletins/", bulletins.RegisterView.as_view(), name="bulletins"),
    path("bulletins/<int:bulletin>/", include(_bulletin)),
    path("search/", search.SearchView.as_view(), name="search"),
    path("rulebooks/", rulebooks.RulebooksView.as_view(), name="rulebooks"),
    path("rules/", rulebooks.RulesView.as_view(), name="rules"),
    path("rules/<str:number>/", rulebooks.RuleView.as_view(), name="rule"),
    path("terms/<str:term>/", rulebooks.TermView.as_view(), name="term"),
    path("signals/", rulebooks.SignalsView.as_view(), name="signals"),
    path("drafts/", bulletins.DraftsView.as_view(), name="drafts"),
    path("export/", exports.ExportView.as_view(), name="export"),
    path("trip/", speeds.TripView.as_view(), name="trip"),
    path("feed/", feed.FeedView.as_view(), name="feed"),
    path("feed/atom/", feed.AtomView.as_view(), name="atom"),
]

# After changing a route or its description: make schema
urlpatterns = [
    path("v1/railroads/<slug:railroad>/subdivisions/<slug:subdivision>/", include(_subdivision)),
    path("v1/railroads/<slug:railroad>/", include(_railroad)),
    path("v1/railroads/", railroads.RailroadsView.as_view(), name="railroads"),
    path("v1/schema/", docs.SchemaView.as_view(), name="schema"),
    path("v1/docs/", docs.browse, name="docs"),
    re_path("^(?:v1/)?$", RedirectView.as_view(pattern_name="api:docs")),
    re_path("", csrf_exempt(base.no_such_route)),
]
