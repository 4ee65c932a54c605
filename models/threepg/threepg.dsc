[stand]
Stand, char
Species, char
Climate, char
Age^(yr), int, , p
Trees^(trees/ha), float, 3, p
QMD^(cm), float, 4, p
Basal^Area^(sq m/ha), float, 4, p
Height^(m), float, 4, p
Volume^(cu m/ha), float, 4, p
MAI^(cu m/ha/yr), float, 4, p
LAI, float, 4, p
Warming^(°C), float, 2
Rain^Percent, float, 1
CO2^(ppm), float, 1
Fertility, float, 3
Soil, int
Soil^Capacity^(mm), float, 1
Thin To^(trees/ha), float, 3
Thin Mass^Ratio, float, 3
Removed^Trees^(trees/ha), float, 3
Removed^Volume^(cu m/ha), float, 4
Removed^Stem Mass^(t/ha), float, 4
Stem^Mass^(t/ha), float, 6, p
Foliage^Mass^(t/ha), float, 6, p
Root^Mass^(t/ha), float, 6, p
Soil^Water^(mm), float, 3
GPP^(t/ha/yr), float, 5
NPP^(t/ha/yr), float, 5
Evapotranspiration^(mm/yr), float, 3
Mortality^(%/yr), float, 3
Seedling^Mass^(g), float, 2
Latitude^(degrees), float, 2
Total^Removed^(cu m/ha), float, 4
Predicted^Trees^(trees/ha), float, 3
Predicted^QMD^(cm), float, 4
Predicted^Basal Area^(sq m/ha), float, 4
Predicted^LAI, float, 4
Predicted^Stem Mass^(t/ha), float, 6
Predicted^Foliage Mass^(t/ha), float, 6
Predicted^Root Mass^(t/ha), float, 6
Tmin 1^(°C), float, 2
Tmin 2^(°C), float, 2
Tmin 3^(°C), float, 2
Tmin 4^(°C), float, 2
Tmin 5^(°C), float, 2
Tmin 6^(°C), float, 2
Tmin 7^(°C), float, 2
Tmin 8^(°C), float, 2
Tmin 9^(°C), float, 2
Tmin 10^(°C), float, 2
Tmin 11^(°C), float, 2
Tmin 12^(°C), float, 2
Tmax 1^(°C), float, 2
Tmax 2^(°C), float, 2
Tmax 3^(°C), float, 2
Tmax 4^(°C), float, 2
Tmax 5^(°C), float, 2
Tmax 6^(°C), float, 2
Tmax 7^(°C), float, 2
Tmax 8^(°C), float, 2
Tmax 9^(°C), float, 2
Tmax 10^(°C), float, 2
Tmax 11^(°C), float, 2
Tmax 12^(°C), float, 2
Rain 1^(mm), float, 2
Rain 2^(mm), float, 2
Rain 3^(mm), float, 2
Rain 4^(mm), float, 2
Rain 5^(mm), float, 2
Rain 6^(mm), float, 2
Rain 7^(mm), float, 2
Rain 8^(mm), float, 2
Rain 9^(mm), float, 2
Rain 10^(mm), float, 2
Rain 11^(mm), float, 2
Rain 12^(mm), float, 2
Sun 1^(MJ/sq m/day), float, 2
Sun 2^(MJ/sq m/day), float, 2
Sun 3^(MJ/sq m/day), float, 2
Sun 4^(MJ/sq m/day), float, 2
Sun 5^(MJ/sq m/day), float, 2
Sun 6^(MJ/sq m/day), float, 2
Sun 7^(MJ/sq m/day), float, 2
Sun 8^(MJ/sq m/day), float, 2
Sun 9^(MJ/sq m/day), float, 2
Sun 10^(MJ/sq m/day), float, 2
Sun 11^(MJ/sq m/day), float, 2
Sun 12^(MJ/sq m/day), float, 2
Frost 1^(days), float, 2
Frost 2^(days), float, 2
Frost 3^(days), float, 2
Frost 4^(days), float, 2
Frost 5^(days), float, 2
Frost 6^(days), float, 2
Frost 7^(days), float, 2
Frost 8^(days), float, 2
Frost 9^(days), float, 2
Frost 10^(days), float, 2
Frost 11^(days), float, 2
Frost 12^(days), float, 2
