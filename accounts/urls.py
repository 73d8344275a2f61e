from django.contrib.auth.views import LogoutView
from django.urls import path

from accounts import sign_in
from accounts.access import EVERYONE, allow, public

app_name = "accounts"
urlpatterns = [
    path("sign-in/", public(sign_in.SignIn.as_view()), name="sign_in"),
    path("sign-out/", public(LogoutView.as_view()), name="sign_out"),
    path("password/", public(sign_in.ForgotPassword.as_view()), name="forgot_password"),
    path("password/<uidb64>/<token>/", public(sign_in.ChoosePassword.as_view()), name="choose_password"),
    path("account/", allow(*EVERYONE)(sign_in.ChangePassword.as_view()), name="account"),
]
