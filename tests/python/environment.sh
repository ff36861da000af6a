# shellcheck shell=bash
# Sets up and enters an environment with the Python tools, for tests/python/run and .ci/run to source.

python_tools=$PWD/target/python-tools
if ! [ -x "$python_tools/bin/pip" ] && ! python3 -m venv "$python_tools"; then
    # Debian keeps venv in a package of its own.
    # shellcheck source=proofs/toolchain.sh
    . proofs/toolchain.sh
    install_with_apt python3-venv
    python3 -m venv --clear "$python_tools"
fi
export VIRTUAL_ENV=$python_tools PATH=$python_tools/bin:$PATH

install_python_tools() {
    pip install --quiet --disable-pip-version-check "$@"
}
