"""PDFs, behind the same gate as the pages."""

from collections.abc import Callable
from functools import partial
from http import HTTPStatus

from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.urls import path
from django.utils.http import content_disposition_header

from instructions.domain.timetables.query_params import (
    TRIP_PARAMETERS,
    QuestionError,
    refuse_unknown,
)
from instructions.ledger.reading.trips import read_trip_sheet
from instructions.printing import books, bulletins, render, trips
from instructions.printing.blocks import PAPERS, Document, Paper

from .crew_page import CrewRequest, crew_page
from .trip.form import given_in

_PARAMETERS = ("size", "at", "known_at")


@crew_page
def print_book(visit: CrewRequest) -> HttpResponse:
    compose = partial(books.book, visit.head, visit.moment, limits=render.ONLINE_BOOK)
    return _pdf(visit, visit.head.scope.slug or "timetable", compose, book=True)


@crew_page
def print_subdivision(visit: CrewRequest) -> HttpResponse:
    compose = partial(books.subdivision, visit.head, visit.moment, limits=render.ONLINE)
    return _pdf(visit, visit.head.scope.slug, compose)


@crew_page
def print_bulletin(visit: CrewRequest, bulletin: int) -> HttpResponse:
    compose = partial(
        bulletins.bulletin, visit.head, visit.moment, limits=render.ONLINE, pk=bulletin
    )
    return _pdf(visit, f"bulletin-{bulletin}", compose)


@crew_page
def print_trip(visit: CrewRequest) -> HttpResponse:
    def compose(paper: Paper) -> Document:
        given = given_in(visit.request.GET, (*TRIP_PARAMETERS, "size"))
        sheet = read_trip_sheet(visit.head, visit.moment, given)
        render.ONLINE.check("subdivisions", len(sheet.course.timetables))
        return trips.trip(visit.railroad, visit.moment, sheet, paper)

    return _pdf(visit, "trip", compose, TRIP_PARAMETERS)


def _pdf(
    visit: CrewRequest,
    name: str,
    compose: Callable[[Paper], Document],
    more: tuple[str, ...] = (),
    *,
    book: bool = False,
) -> HttpResponse:
    size = visit.request.GET.get("size") or "letter"
    if size not in PAPERS:
        raise BadRequest(f"size: use {' or '.join(PAPERS)}")
    try:
        refuse_unknown(visit.request.GET, (*_PARAMETERS, *more))
        with render.print_slot(book=book):
            limits = render.ONLINE_BOOK if book else render.ONLINE
            pdf = render.pdf(compose(PAPERS[size]), PAPERS[size], limits)
    except QuestionError as error:
        raise BadRequest(str(error)) from None
    except render.TooLargeError as error:
        return _not_printed(visit, str(error), HTTPStatus.UNPROCESSABLE_ENTITY)
    except render.BusyError:
        words = "Other documents are being printed. Try again in a few seconds."
        response = _not_printed(visit, words, HTTPStatus.SERVICE_UNAVAILABLE)
        response["Retry-After"] = "5"
        return response
    at = visit.at.astimezone(visit.railroad.zone)
    file = f"{visit.railroad.slug}-{name}-{at:%Y-%m-%d-%H%M}.pdf"
    disposition = content_disposition_header(as_attachment=False, filename=file)
    return HttpResponse(pdf, "application/pdf", headers={"Content-Disposition": disposition})


def _not_printed(visit: CrewRequest, detail: str, status: HTTPStatus) -> HttpResponse:
    return visit.render("printing/not_printed.html", {"detail": detail}, status)


urlpatterns = [
    path("<slug:railroad>/print/", print_book, name="print-book"),
    path("<slug:railroad>/divisions/<slug:division>/print/", print_book, name="print-division"),
    path("<slug:railroad>/bulletins/<int:bulletin>/print/", print_bulletin, name="print-bulletin"),
    path("<slug:railroad>/trip/print/", print_trip, name="print-trip"),
    path("<slug:railroad>/<slug:subdivision>/print/", print_subdivision, name="print-subdivision"),
]
