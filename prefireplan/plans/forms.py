from django import forms


class ReviewForm(forms.Form):
    step = forms.ChoiceField(choices=[(step, step) for step in ("submit", "publish", "send_back")])
    seen = forms.CharField()
    comment = forms.CharField(required=False, max_length=2000)
