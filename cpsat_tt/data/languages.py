"""The fixed words of what students are given, in the languages that come with the program."""

import re
from collections.abc import Mapping
from contextlib import suppress

from babel import Locale, UnknownLocaleError

from cpsat_tt.validation.structure import Faults
from cpsat_tt.validation.wording import quote

LANGUAGES = ("en", "de", "es", "fr", "it")
_TABLE = (
    ("timetable", "Stundenplan", "horario", "emploi du temps", "orario delle lezioni"),
    ("students", "Studierende", "estudiantes", "étudiants", "studenti"),
    ("teachers", "Lehrende", "docentes", "enseignants", "docenti"),
    ("rooms", "Räume", "aulas", "salles", "aule"),
    ("cohort", "Studiengang", "titulación", "promotion", "corso di studio"),
    ("year", "Jahr", "curso", "année", "anno"),
    ("group", "Gruppe", "grupo", "groupe", "gruppo"),
    ("teacher", "Lehrperson", "docente", "enseignant", "docente"),
    ("room", "Raum", "aula", "salle", "aula"),
    ("semester", "Semester", "semestre", "semestre", "semestre"),
    ("elective", "Wahlfach", "optativa", "option", "a scelta"),
    ("your electives", "Ihre Wahlfächer", "tus optativas", "vos options", "i tuoi corsi a scelta"),
    ("subjects", "Fächer", "asignaturas", "matières", "insegnamenti"),
    ("add a subject", "Fach hinzufügen", "añadir una asignatura", "ajouter une matière", "aggiungi un insegnamento"),
    (
        "add your subjects and pick your sections",
        "fügen Sie Ihre Fächer hinzu und wählen Sie Ihre Gruppen",
        "añade tus asignaturas y elige tus grupos",
        "ajoutez vos matières et choisissez vos groupes",
        "aggiungi i tuoi insegnamenti e scegli i tuoi gruppi",
    ),
    ("remove", "entfernen", "quitar", "retirer", "rimuovi"),
    ("section", "Gruppe", "grupo", "groupe", "gruppo"),
    ("your sections", "Ihre Gruppen", "tus grupos", "vos groupes", "i tuoi gruppi"),
    ("overlap", "Überschneidung", "solapamiento", "chevauchement", "sovrapposizione"),
    ("week", "Woche", "semana", "semaine", "settimana"),
    ("weeks", "Wochen", "semanas", "semaines", "settimane"),
    ("odd weeks", "ungerade Wochen", "semanas impares", "semaines impaires", "settimane dispari"),
    ("even weeks", "gerade Wochen", "semanas pares", "semaines paires", "settimane pari"),
    ("lunch", "Mittagspause", "comida", "déjeuner", "pranzo"),
    ("break", "Pause", "pausa", "pause", "pausa"),
    ("no room", "ohne Raum", "sin aula", "sans salle", "senza aula"),
    ("no lesson", "keine Veranstaltung", "sin clase", "pas de cours", "nessuna lezione"),
    ("search", "suchen", "buscar", "rechercher", "cerca"),
    ("subscribe", "Kalender abonnieren", "suscribirse al calendario", "s'abonner au calendrier", "iscriviti"),
    ("calendar file", "Kalenderdatei", "archivo de calendario", "fichier de calendrier", "file del calendario"),
    ("print", "drucken", "imprimir", "imprimer", "stampa"),
    ("close", "schließen", "cerrar", "fermer", "chiudi"),
    ("no lessons", "keine Veranstaltungen", "sin clases", "aucun cours", "nessuna lezione"),
    ("not found", "nicht gefunden", "no encontrado", "introuvable", "non trovato"),
    ("this week", "diese Woche", "esta semana", "cette semaine", "questa settimana"),
    ("usual week", "übliche Woche", "semana habitual", "semaine type", "settimana tipo"),
    ("previous week", "vorige Woche", "semana anterior", "semaine précédente", "settimana precedente"),
    ("next week", "nächste Woche", "semana siguiente", "semaine suivante", "settimana successiva"),
    ("holiday", "vorlesungsfrei", "no lectivo", "congé", "vacanza"),
    ("timetable of", "Plan von", "horario del", "emploi du temps du", "orario di"),
    ("dates", "Termine", "fechas", "dates", "date"),
    ("changes", "Änderungen", "cambios", "changements", "variazioni"),
    ("cancelled", "fällt aus", "cancelada", "annulé", "annullata"),
    ("moved from", "verlegt von", "trasladada del", "déplacé du", "spostata da"),
    ("moved to", "verlegt auf", "trasladada al", "déplacé au", "spostata a"),
    ("other room", "anderer Raum", "cambio de aula", "autre salle", "cambio di aula"),
    ("other length", "andere Dauer", "cambio de duración", "autre durée", "cambio di durata"),
    ("other teachers", "andere Lehrende", "cambio de docentes", "autres enseignants", "cambio di docenti"),
    ("stand-in", "Vertretung", "sustitución", "remplacement", "supplenza"),
    ("extra meeting", "Zusatztermin", "clase adicional", "séance supplémentaire", "lezione aggiuntiva"),
    ("changed", "geändert", "cambiada", "modifié", "variata"),
    ("from", "ab", "desde el", "à partir du", "dal"),
    ("from now on", "ab jetzt", "a partir de ahora", "désormais", "d'ora in poi"),
    ("until", "bis", "hasta el", "jusqu'au", "fino al"),
    (
        "compulsory lessons",
        "Pflichtveranstaltungen",
        "clases obligatorias",
        "cours obligatoires",
        "lezioni obbligatorie",
    ),
    (
        "a subscription follows changes",
        "ein Abonnement folgt den Änderungen",
        "una suscripción sigue los cambios",
        "un abonnement suit les changements",
        "un'iscrizione segue le variazioni",
    ),
    (
        "the file is a copy of what is chosen here",
        "die Datei ist eine Kopie dieser Auswahl",
        "el archivo es una copia de lo elegido aquí",
        "le fichier est une copie de ce qui est choisi ici",
        "il file è una copia di quanto scelto qui",
    ),
)
ENGLISH = {row[0]: row[0] for row in _TABLE}


def built_in(language: str | None) -> Mapping[str, str] | None:
    """By their English. A region, as in de-AT, makes no difference."""
    code = (language or "en").partition("-")[0].lower()
    return {row[0]: row[LANGUAGES.index(code)] for row in _TABLE} if code in LANGUAGES else None


def vocabulary(language: str | None, own: Mapping[str, str] | None) -> Mapping[str, str]:
    return {**(built_in(language) or ENGLISH), **(own or {})}


def locale_of(language: str | None) -> Locale | None:
    """Of a language with its region, or else without, if it is known at all."""
    for code in (language, language.partition("-")[0]) if language else ():
        with suppress(UnknownLocaleError, ValueError):
            return Locale.parse(code, sep="-")
    return None


def is_right_to_left(language: str | None) -> bool:
    locale = locale_of(language)
    return locale is not None and locale.text_direction == "rtl"


def language_is_a_code(language: str | None) -> Faults:
    if language is not None and not re.fullmatch(r"(?ai)[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2}|-\d{3})?", language):
        codes = (code for code, name in Locale("en").languages.items() if name.casefold() == language.casefold())
        example = next(codes, None)
        such_as = f"{example.replace('_', '-')!r} for {language}" if example else "'de', 'ar' or 'pt-BR'"
        yield ("language",), f"expected a language's code, such as {such_as}, found {quote(language)}"
