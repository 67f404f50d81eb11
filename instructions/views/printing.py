"""Serves PDFs, with the same access check as the pages."""

from collections.abc import Callable
from functools import partial
from http import HTTPStatus

from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.urls import path
from django.utils.http import content_disposition_header

from instructions.domain.timetables import query_params
from instructions.ledger.reading.trips import read_trip_sheet
from instructions.printing import books, bulletins, render, trips
from instructions.printing.blocks import PAPERS, Document, Paper

from .crew_page import CrewRequest, crew_page
from .timetables import wants_long_form
from .trip.form import given_in

_PARAMETERS = ("size", "at", "known_at")


@crew_page
def print_book(crew: CrewRequest) -> HttpResponse:
    full = wants_long_form(crew)
    compose = partial(books.book, crew.head, crew.moment, limits=render.ONLINE_BOOK, full=full)
    return _pdf(crew, crew.head.scope.slug or "timetable", compose, ("detail",), book=True)


@crew_page
def print_subdivision(crew: CrewRequest) -> HttpResponse:
    full = wants_long_form(crew)
    compose = partial(books.subdivision, crew.head, crew.moment, limits=render.ONLINE, full=full)
    return _pdf(crew, crew.head.scope.slug, compose, ("detail",))


@crew_page
def print_bulletin(crew: CrewRequest, bulletin: int) -> HttpResponse:
    compose = partial(bulletins.bulletin, crew.head, crew.moment, limits=render.ONLINE, pk=bulletin)
    return _pdf(crew, f"bulletin-{bulletin}", compose)


@crew_page
def print_trip(crew: CrewRequest) -> HttpResponse:
    def compose(paper: Paper) -> Document:
        given = given_in(crew.request.GET, (*query_params.TRIP_PARAMETERS, "size"))
        sheet = read_trip_sheet(crew.head, crew.moment, given)
        render.ONLINE.check("subdivisions", len(sheet.course.timetables))
        return trips.trip(crew.railroad, crew.moment, sheet, paper)

    return _pdf(crew, "trip", compose, query_params.TRIP_PARAMETERS)


def _pdf(
    crew: CrewRequest,
    name: str,
    compose: Callable[[Paper], Document],
    more: tuple[str, ...] = (),
    *,
    book: bool = False,
) -> HttpResponse:
    size = crew.request.GET.get("size") or "letter"
    if size not in PAPERS:
        raise BadRequest(f"size: use {' or '.join(PAPERS)}")
    try:
        query_params.refuse_unknown(crew.request.GET, (*_PARAMETERS, *more))
        with render.print_slot(book=book):
            limits = render.ONLINE_BOOK if book else render.ONLINE
            pdf = render.pdf(compose(PAPERS[size]), PAPERS[size], limits)
    except query_params.QuestionError as error:
        raise BadRequest(str(error)) from None
    except render.TooLargeError as error:
        return _not_printed(crew, str(error), HTTPStatus.UNPROCESSABLE_ENTITY)
    except render.BusyError:
        words = "Other documents are being printed. Try again in a few seconds."
        response = _not_printed(crew, words, HTTPStatus.SERVICE_UNAVAILABLE)
        response["Retry-After"] = "5"
        return response
    at = crew.at.astimezone(crew.railroad.zone)
    file = f"{crew.railroad.slug}-{name}-{at:%Y-%m-%d-%H%M}.pdf"
    disposition = content_disposition_header(as_attachment=False, filename=file)
    return HttpResponse(pdf, "application/pdf", headers={"Content-Disposition": disposition})


def _not_printed(crew: CrewRequest, detail: str, status: HTTPStatus) -> HttpResponse:
    return crew.render("printing/not_printed.html", {"detail": detail}, status)


urlpatterns = [
    path("<slug:railroad>/print/", print_book, name="print-book"),
    path("<slug:railroad>/divisions/<slug:division>/print/", print_book, name="print-division"),
    path("<slug:railroad>/bulletins/<int:bulletin>/print/", print_bulletin, name="print-bulletin"),
    path("<slug:railroad>/trip/print/", print_trip, name="print-trip"),
    path("<slug:railroad>/<slug:subdivision>/print/", print_subdivision, name="print-subdivision"),
]
