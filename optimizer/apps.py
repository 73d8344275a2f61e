from django.apps import AppConfig


class OptimizerConfig(AppConfig):
    name = "optimizer"

    def ready(self) -> None:
        from herds.signals import herd_added
        from optimizer.versions import on_herd_added, on_response_submitted
        from surveys.signals import response_submitted

        response_submitted.connect(on_response_submitted)
        herd_added.connect(on_herd_added)
