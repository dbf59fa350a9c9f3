"""Settings that `hbic-widgets` and the Binder image give JupyterLab."""

c = get_config()  # noqa: F821 (Jupyter provides it)

# An upload travels as one message, and Jupyter's own limit for those is 10 MB. This is twice the reader's.
# A host such as mybinder.org has tornado_settings of its own: this file's name and `update` keep both.
c.ServerApp.tornado_settings.update({"websocket_max_message_size": 200_000_000})

# No network at run time. labconfig/page_config.json removes the news prompt, which would cover a panel.
c.LabApp.news_url = None
c.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
c.LabApp.extension_manager = "readonly"
