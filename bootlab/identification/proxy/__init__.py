"""One shock by an external instrument: the model and its first stage."""

from bootlab.identification.proxy.svar import Instrument, Proxy, ProxySvar, identify_proxy

__all__ = ["Instrument", "Proxy", "ProxySvar", "identify_proxy"]
