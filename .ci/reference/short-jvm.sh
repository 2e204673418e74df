#!/bin/sh
# Sourced, with $root set, before JVMs that run only small fits. They never repay optimising more than the vector kernels,
# which need it. This takes about a third off their processor time, and changes no result.
# shellcheck disable=SC2154
export JAVA_TOOL_OPTIONS="-XX:+UseSerialGC -XX:+UnlockDiagnosticVMOptions -XX:+DisplayVMOutputToStderr \
-XX:-BytecodeVerificationRemote '-XX:CompilerDirectivesFile=$root/.ci/reference/compiler-directives.json'"
