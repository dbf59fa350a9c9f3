# Builds the static site, and publishes it on GitHub Pages if the tests pass. This workflow has not been run.
# In a fork, first set Settings > Pages > Source to "GitHub Actions".
name: Publish the site

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

env:
  # The workflow keeps the site's notebooks on this branch, for Colab. Do not commit to it.
  COLAB_BRANCH: hbic-generated-colab-notebooks

jobs:
  tests:
    uses: ./.github/workflows/tests.yml

  build:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v6
      - id: pages
        uses: actions/configure-pages@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      # The build gets Pyodide through npm.
      - uses: actions/setup-node@v6
        with:
          node-version: "24"
      - uses: actions/cache@v5
        with:
          path: ~/.cache/hbic-widgets
          key: hbic-widgets-${{ hashFiles('hbic_widgets/site/runtime/**') }}
      - run: pip install ".[data]"
      # To publish your own talk, add --scenes and its file.
      - run: hbic-widgets site site --url "$SITE_URL" --repository "$GITHUB_REPOSITORY" --colab-branch "$COLAB_BRANCH"
        env:
          SITE_URL: ${{ steps.pages.outputs.base_url }}
      - name: Check that the site has Python
        run: |
          if ! jq --exit-status .origin.has_python site/.hbic-site.json; then
            echo "::error::The site was built without Python. The step before this one says what was missing."
            exit 1
          fi
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site

  # This is a job of its own so that no downloaded package runs with the right to push.
  notebooks:
    needs: [tests, build]
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v7
        with:
          name: github-pages
      - run: mkdir site && tar --extract --file artifact.tar --directory site
      - run: bash .github/push_notebooks.sh site "$COLAB_BRANCH"

  publish:
    needs: notebooks
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.published.outputs.page_url }}
    steps:
      - id: published
        uses: actions/deploy-pages@v5
