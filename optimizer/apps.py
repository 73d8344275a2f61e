from django.apps import AppConfig


class OptimizerConfig(AppConfig):
    name = "optimizer"

    def ready(self) -> None:
        from optimizer.versions import on_response_submitted
        from surveys.signals import response_submitted

        response_submitted.connect(on_response_submitted)
