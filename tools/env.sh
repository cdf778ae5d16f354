# The environment of every command in the checkout. Source it with ROOT set.
BUILD=${MAINSTAY_BUILD:-$ROOT/build}
# Debian's QGIS is built for the system Python, which may not be the first on PATH.
PYTHON=/usr/bin/python3
unset PYTHONHOME VIRTUAL_ENV
# Without .pyc files, every process that the tests start would compile the plugin again.
unset PYTHONDONTWRITEBYTECODE
export PATH=/usr/bin:$PATH
export PYTHONNOUSERSITE=1
export PYTHONPATH=$BUILD/plugins
export QGIS_PLUGINPATH=$BUILD/plugins
export QGIS_CUSTOM_CONFIG_PATH=$BUILD/profile
export QT_QPA_PLATFORM=${QT_QPA_PLATFORM:-offscreen}
export XDG_RUNTIME_DIR=$BUILD/run
export MPLCONFIGDIR=$BUILD/matplotlib
# Debian 12's qgis_process wrapper passes an option that the program refuses.
qgis_process_program() { command -v qgis_process.bin || command -v qgis_process; }
