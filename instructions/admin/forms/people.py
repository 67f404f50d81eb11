"""One form for a person's account and his place on a railroad."""

from typing import Any

from django import forms
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.models import User

from instructions.ledger.accounts import people
from instructions.models import Membership

PARTICULARS = ("first_name", "last_name", "email")


class PersonForm(forms.ModelForm[Membership]):
    by: User  # who fills it in

    username = UsernameField(
        label="User name",
        max_length=150,
        validators=[User.username_validator],
        help_text="What he signs in with, such as his employee number. It cannot be changed.",
    )
    first_name = forms.CharField(max_length=150, required=False)
    last_name = forms.CharField(max_length=150, required=False)
    email = forms.EmailField(label="E-mail", max_length=254, required=False)

    class Meta:
        model = Membership
        fields = ("railroad", "role", "divisions", "active", "subdivisions")
        help_texts = {
            "role": "Crew read and acknowledge. Editors also draft. Superintendents also publish.",
            "active": "Untick to deactivate. What he has done stays on the record.",
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.pk:
            return
        account = self.instance.user
        self.fields.pop("username", None)
        if people.may_control(self.by, account):
            self.initial = {
                **{name: getattr(account, name) for name in PARTICULARS},
                **self.initial,
            }
            if not people.may_see_link(self.by, account):
                self.fields["email"].disabled = True
                self.fields["email"].help_text = "His password links go here, so he changes it."
        else:
            for name in PARTICULARS:
                self.fields.pop(name, None)
        # All of this railroad's, so that saving never drops one that the form did not show.
        for name, kind in (("divisions", "division"), ("subdivisions", "subdivision")):
            if isinstance(field := self.fields.get(name), forms.ModelChoiceField):
                field.queryset = self.instance.railroad.scopes.filter(kind=kind).order_by("name")

    def clean_username(self) -> str:
        name: str = self.cleaned_data["username"]
        account = User.objects.filter(username__iexact=name).first()
        if account and not people.may_control(self.by, account):
            raise forms.ValidationError("That user name is taken. Choose another.")
        self.instance.user = account or User(username=name)
        return name

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if self.errors:
            return given
        member = self.instance
        member.role, member.active = given["role"], given["active"]
        if not member.pk:
            member.railroad = given["railroad"]
            if member.user.pk and member.user.memberships.filter(railroad=member.railroad).exists():
                self.add_error("username", f"{member} is already listed on {member.railroad}.")
                return given
        for finding in (
            *people.check(member, list(given["divisions"]), by=self.by),
            *people.check_subdivisions(member.railroad, given["subdivisions"]),
        ):
            self.add_error(finding.field or None, finding.message)
        return given

    def save_person(self) -> None:
        member, account = self.instance, self.instance.user
        particulars = {name: self.cleaned_data.get(name, "") for name in PARTICULARS}
        if account.pk is None:
            member.user = User(username=account.username, **particulars)
        elif member.pk and "email" in self.fields:
            people.set_particulars(account, by=self.by, **particulars)
        people.save(member, list(self.cleaned_data["divisions"]), by=self.by)
