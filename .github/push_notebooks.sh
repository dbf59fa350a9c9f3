#!/usr/bin/env bash
# Put a site's notebooks/ folder on a branch of origin, because Colab opens only notebooks that are on GitHub.
# Usage, in a clone: push_notebooks.sh SITE BRANCH
set -euo pipefail

site="$1" branch="$2"
subject="Publish the site's notebooks for Colab"
export GIT_AUTHOR_NAME="github-actions[bot]" GIT_AUTHOR_EMAIL="41898282+github-actions[bot]@users.noreply.github.com"
export GIT_COMMITTER_NAME="$GIT_AUTHOR_NAME" GIT_COMMITTER_EMAIL="$GIT_AUTHOR_EMAIL"

scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT
export GIT_INDEX_FILE="$scratch/index"
git --work-tree="$site" add --force notebooks
tree="$(git write-tree)"

tip="$(git ls-remote origin "refs/heads/$branch")"
if [ -n "$tip" ]; then
  git fetch --quiet --depth 1 origin "refs/heads/$branch"
  if [ "$(git log -1 --format='%ce %s' FETCH_HEAD)" != "$GIT_COMMITTER_EMAIL $subject" ]; then
    echo "The branch $branch has a commit that this workflow did not make, so it was left as it is." \
      "Rename that branch, or change COLAB_BRANCH in .github/workflows/pages.yml." >&2
    exit 1
  fi
  if [ "$(git rev-parse 'FETCH_HEAD^{tree}')" = "$tree" ]; then
    exit 0
  fi
fi
commit="$(git commit-tree ${tip:+-p FETCH_HEAD} -m "$subject" "$tree")"
# Without --force, a commit that someone has pushed meanwhile is safe too.
git push --quiet origin "$commit:refs/heads/$branch"
