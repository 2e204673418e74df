\name{bindex_start}
\alias{bindex_start}
\alias{bindex_kernels}
\title{Start Java}
\description{Java starts once in a session, when bindex first needs it. Call \code{bindex_start} first only to give it options.}
\usage{
bindex_start(jvm_options = character())
bindex_kernels()
}
\arguments{\item{jvm_options}{such as \code{"-Xmx8g"}. By default the heap may take half of the memory.}}
\details{
If another package started Java first, bindex may be on its slower, scalar kernels. Once Java is running,
options are refused.

Java cannot run in a fork of a session in which it has started, so bindex refuses at once in \code{mclapply} and
\code{mcparallel}. Use \code{parallel::makeCluster}, whose workers are new processes.
}
\value{\code{bindex_kernels} gives \code{"vector"} or \code{"scalar"}.}
\examples{
bindex_kernels()
}
