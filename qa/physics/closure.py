"""GHI = DNI·cos z + DHI, solved for each component. Results are not clipped to physical limits."""

from qa.core.arrays import Floats, ratio


def implied_ghi(dni: Floats, dhi: Floats, cos_zenith: Floats) -> Floats:
    """GHI as the sum of its components.

    Parameters
    ----------
    dni, dhi : ndarray
        Direct normal and diffuse horizontal irradiance, in W/m².
    cos_zenith : ndarray
        The mean over each record, with 0 for the night.

    Returns
    -------
    ndarray
        In W/m².
    """
    return dni * cos_zenith + dhi


def implied_dni(ghi: Floats, dhi: Floats, cos_zenith: Floats) -> Floats:
    """The DNI that closes GHI and DHI.

    Parameters
    ----------
    ghi, dhi : ndarray
        Global and diffuse horizontal irradiance, in W/m².
    cos_zenith : ndarray
        The mean over each record, with 0 for the night.

    Returns
    -------
    ndarray
        In W/m². It is NaN at night, and negative where DHI is above GHI.
    """
    return ratio(ghi - dhi, cos_zenith)


def implied_dhi(ghi: Floats, dni: Floats, cos_zenith: Floats) -> Floats:
    """The DHI that closes GHI and DNI.

    Parameters
    ----------
    ghi, dni : ndarray
        Global horizontal and direct normal irradiance, in W/m².
    cos_zenith : ndarray
        The mean over each record, with 0 for the night.

    Returns
    -------
    ndarray
        In W/m². It is negative where the beam alone is above GHI.
    """
    return ghi - dni * cos_zenith
