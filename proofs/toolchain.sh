# shellcheck shell=sh
# Finds or installs Coq for the scripts beside this file, which source it and define `fail`.

# Installs the Debian packages $@, as root or where sudo needs no password.
install_with_apt() (
    command -v apt-get >/dev/null || exit
    as_root='env'
    [ "$(id -u)" -eq 0 ] || as_root='sudo -n env'
    $as_root true 2>/dev/null || exit
    apt_get() {
        $as_root DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=600 "$@" >&2
    }
    echo "Installing with apt: $*" >&2
    # One unreachable source fails the update, yet the others may hold the packages.
    apt_get update || true
    apt_get install "$@"
)

have_coq() {
    command -v rocq >/dev/null || command -v coqc >/dev/null
}

# Runs the tool $1, which is compile, dep or check. From version 9 Coq is called Rocq.
coq() {
    if command -v rocq >/dev/null; then
        rocq "$@"
        return
    fi
    case $1 in
    compile) shift && coqc "$@" ;;
    dep) shift && coqdep "$@" ;;
    check) shift && coqchk "$@" ;;
    esac
}

coq_version() {
    coq compile --version | sed -n 's/.*, version \([0-9][^ ]*\).*/\1/p'
}

# Compiles the file $1, with the current directory as the library Ptct.
coq_compile() {
    # Later versions ask for names that 8.16 lacks, such as Stdlib and length_app.
    coq compile -q -w -unknown-warning,-deprecated,-deprecated-from-Coq -Q . Ptct "$1"
}

# Installs Coq if there is none, and fails unless it is recent enough.
require_coq() {
    have_coq || { install_with_apt coq && have_coq; } ||
        fail "found neither coqc nor rocq. Install Coq 8.16 or later" \
            "(Debian, Ubuntu: apt-get install coq)."
    case $(coq_version) in
    '') fail "cannot tell the version of $(command -v rocq || command -v coqc)" ;;
    [0-7].* | 8.[0-9] | 8.[0-9][!0-9]* | 8.1[0-5]*)
        fail "Coq $(coq_version) is too old: version 8.16 or later is needed"
        ;;
    esac
}
