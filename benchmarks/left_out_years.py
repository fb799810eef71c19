"""The published years that no fit of the evidence may use, so that figures on them are honest."""

# By archive: 24 years from 45° S to 71° N, and from the sea to 2,355 m.
LEFT_OUT = {
    "assorted.zip": (
        "700260.epw",
        "855740.epw",
        "BRA_AC_Cruzeiro.do.Sul.Intl.AP.827040_TMYx.2007-2021.epw",
        "ITA_ER_Bologna-Marconi.AP.161400_TMYx.2004-2018.epw",
        "beijing_2017.epw",
    ),
    "swera.zip": (
        "CHN_Zhejiang.Hangzhou.584570_SWERA.epw",
        "ETH_Addis.Ababa-Bole.634500_SWERA.epw",
    ),
    "world.zip": (
        "AUS_QLD.Weipa.Aero.941700_RMY.epw",
        "AUS_SA.Mount.Gambier.Aero.948210_RMY.epw",
        "AUS_WA.Giles.94461_RMY.epw",
        "CUB_Camaguey.783550_SWERA.epw",
        "GTM_Flores.786150_SWERA.epw",
        "NZL_Central.Otago-Lauder.OC.938510_NIWA.epw",
        "NZL_West.Coast-Hokitika.WC.936150_NIWA.epw",
        "USA_CA_Barstow.Daggett.AP.723815_TMY3.epw",
        "USA_FL_Tampa.722110_TMY2.epw",
        "USA_HI_Hilo.912850_TMY2.epw",
        "USA_MD_Baltimore-Washington.Intl.AP.724060_TMY3.epw",
        "USA_MN_Duluth.Intl.AP.727450_TMY3.epw",
        "USA_NV_Las.Vegas.723860_TMY2.epw",
        "USA_SD_Huron.726540_TMY2.epw",
        "USA_TN_Memphis.723340_TMY2.epw",
        "USA_WA_Seattle-Tacoma.727930_TMY2.epw",
        "USA_WY_Lander-Hunt.Field.725760_TMY3.epw",
    ),
}
