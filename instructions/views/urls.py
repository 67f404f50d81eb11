"""The timetable's own pages. They come last, since a railroad's slug matches any word."""

from django.urls import path

from . import railroads

urlpatterns = [
    path("", railroads.railroads, name="railroads"),
    path("<slug:railroad>/", railroads.railroad, name="railroad"),
]
