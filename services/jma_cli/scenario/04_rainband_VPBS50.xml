<?xml version="1.0" encoding="UTF-8"?>
<!-- Written for the jmabus demo. JMA did not issue this telegram. -->
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/" xmlns:jmx_eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
  <Control>
    <Title>府県気象防災速報</Title>
    <DateTime>2011-03-11T03:45:00Z</DateTime>
    <Status>通常</Status>
    <EditorialOffice>熊本地方気象台</EditorialOffice>
    <PublishingOffice>熊本地方気象台</PublishingOffice>
  </Control>
  <Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
    <Title>熊本県気象防災速報（線状降水帯発生）</Title>
    <ReportDateTime>2011-03-11T12:45:00+09:00</ReportDateTime>
    <TargetDateTime>2011-03-11T12:45:00+09:00</TargetDateTime>
    <EventID>JPKM201103111240_201103111245</EventID>
    <InfoType>発表</InfoType>
    <Serial>1</Serial>
    <InfoKind>気象解説情報</InfoKind>
    <InfoKindVersion>1.5_0</InfoKindVersion>
    <Headline>
      <Text>県の南部に線状降水帯がかかり、動いていません。</Text>
      <Information type="情報タグ">
        <Item><Kind><Name>情報タグ</Name><Condition>線状降水帯発生</Condition></Kind><Areas codeType="気象情報／府県予報区・細分区域等"><Area><Name>天草・芦北地方</Name><Code>430030</Code></Area><Area><Name>球磨地方</Name><Code>430040</Code></Area></Areas></Item>
      </Information>
    </Headline>
  </Head>
  <Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/meteorology1/">
    <MeteorologicalInfos type="観測実況">
      <MeteorologicalInfo>
        <DateTime>2011-03-11T12:40:00+09:00</DateTime>
        <Item><Kind><Property><Type>気象現象の実況</Type><EventPart><Event type="線状降水帯"><EventName>線状降水帯発生</EventName><Time>2011-03-11T12:40:00+09:00</Time></Event></EventPart></Property></Kind><Area><Name>天草・芦北地方</Name><Code>430030</Code></Area></Item>
        <Item><Kind><Property><Type>気象現象の実況</Type><EventPart><Event type="線状降水帯"><EventName>線状降水帯発生</EventName><Time>2011-03-11T12:40:00+09:00</Time></Event></EventPart></Property></Kind><Area><Name>球磨地方</Name><Code>430040</Code></Area></Item>
      </MeteorologicalInfo>
    </MeteorologicalInfos>
  </Body>
</Report>
