"""nbgrader reads this when it is run in this folder."""

c = get_config()  # noqa: F821 (nbgrader provides it)

c.CourseDirectory.course_id = "factor-analysis"
c.ExecutePreprocessor.timeout = 300  # seconds for one cell; a fit can outlast the default on a busy server
