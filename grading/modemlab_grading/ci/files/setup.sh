#!/usr/bin/env bash
# Installs the grader from this zip. Set MODEMLAB_ROOT to try it under another root folder.
set -euo pipefail
home="${MODEMLAB_ROOT:-}/autograder"
venv="${MODEMLAB_ROOT:-}/opt/modemlab"

if ! python3 -c 'import ctypes, ensurepip; ctypes.CDLL("libseccomp.so.2")' 2>/dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq python3 python3-venv libseccomp2
fi
if ! python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))'; then
  echo "modemlab needs Python 3.10 or later. Choose Ubuntu 22.04 or later as the base image." >&2
  exit 1
fi

# Without Landlock, student code runs as another user. That user may read Python and its
# packages, but not the labs, the reference or anything of Gradescope's.
umask 022
python3 -m venv "$venv"
"$venv/bin/python" -m pip install --quiet --no-cache-dir --disable-pip-version-check \
  --requirement "$home/source/requirements.txt" "$home"/source/modemlab-*.whl
chmod 700 "$home" "$venv"/lib/python*/site-packages/modemlab_{grading,reference}

# A broken autograder should fail now, not at the first submission.
cd "$home"
OPENBLAS_NUM_THREADS=1 "$venv/bin/python" -I -m modemlab_grading.ci.container check "$home"
